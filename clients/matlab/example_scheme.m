function example_scheme()
% A scheme for `command: [octave, --quiet, --eval, example_scheme]`: matched filters, and noise beside h2.
hushlink('serve', @matched);
end

function design = matched(problem)
n = numel(problem.h2);
receive = problem.h1 / norm(problem.h1);
send = problem.h2 / norm(problem.h2);
half = problem.relayPowerMax / 2;
design.sourcePower = problem.sourcePowerMax;
design.W = sqrt(half / (design.sourcePower * norm(problem.h1)^2 + problem.relayNoise)) * send * receive';
design.Psi = half * (eye(n) - send * send') / max(n - 1, 1);
end
