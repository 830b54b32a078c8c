% Holds the function file to Octave's own arithmetic, in watts, and saves channels in cells.
near = @(value, expected) assert(value, expected, -1e-9);
sinr = @(p, d) d.sourcePower * abs(p.h2' * d.W * p.h1)^2 / ...
  (p.relayNoise * norm(p.h2' * d.W)^2 + real(p.h2' * d.Psi * p.h2) + p.destinationNoise);

eves = struct('g1', {1e-8i, [1e-8; 2e-8]}, 'g2', {[1e-8; -3e-8], [1, 2i; 3, 4] * 1e-8}, ...
              'eps1', 1e-18, 'eps2', 1e-18, 'noise', 1e-16);
problem = struct('h1', [1e-7; 2e-7], 'h2', [3e-7i; 1e-7], 'eavesdroppers', eves, 'sourcePowerMax', 1, ...
                 'relayPowerMax', 2, 'relayNoise', 1e-16, 'destinationNoise', 1e-16, 'rate', 2);
best = hushlink('design', problem);
near(sinr(problem, best), best.sinr);
verdict = hushlink('verify', problem, best, 'tolerance', 1e-6);
assert(verdict.status, 'feasible');
near(norm(verdict.worstCaseChannels(2).g2 - eves(2).g2, 'fro')^2, 1e-18);

% What save writes is a problem too.
save('-v7', 'problem.mat', 'problem');
setenv('CLI', fullfile(fileparts(which('hushlink')), '..', '..', 'dist', 'cli.js'));
assert(system('node "$CLI" design problem.mat --out answer.mat'), 0);
near(squeeze(load('answer.mat').W), best.W);

both = hushlink('design', [problem, setfield(problem, 'relayPowerMax', 4)], 'scheme', 'power-split', 'share', 0.25);
near(real([trace(both{1}.Psi), trace(both{2}.Psi)]), [1.5, 3]);
try
  hushlink('verify', problem, struct('sourcePower', 1, 'W', NaN(2)));
  error('NaN passed');
catch failure
  assert(failure.message, 'W.re[0][0]: expected a finite number, got NaN');
end

% With all power on matched filters, the destination has the SINR of two hops in a row.
draw = @(varargin) complex(randn(varargin{:}), randn(varargin{:}));
ch = struct('h1', draw(9, 2), 'h2', draw(9, 2), 'g1', draw(9, 2), 'g2', draw(9, 2, 2));
scenario = struct('source', struct('power', 1), 'relay', struct('power', 2, 'noise', 0.1), ...
                  'destination', struct('noise', 0.5));
scenario.schemes = {struct('use', 'power-split', 'share', 1, 'name', 'all')};
summary = hushlink('simulate', scenario, 'channels', ch, 'workers', 1);
first = sum(abs(ch.h1).^2, 2) / 0.1;
second = 2 * sum(abs(ch.h2).^2, 2) / 0.5;
near(summary.points.schemes.all.metrics.sinr.value, mean(first .* second ./ (first + second + 1)));
assert(isempty(glob('.oct*')) && isempty(glob('oct-*')));

% The values of test/formats/channels.ts: cells of blocks, and eavesdroppers whose arrays differ.
value = @(channel, digits) complex(digits, -channel - digits / 10);
for b = 1:6
  h1{b} = value(1, b / 10 + (1:4)' / 100);
  h2{b} = value(2, b / 10 + (1:4) / 100);
end
for k = 1:2
  eve(k).g1 = value(3, reshape(1:6, 1, 6) / 10 + k / 100 + (1:k)' / 1000);
  eve(k).g2 = value(4, reshape(1:6, 1, 1, 6) / 10 + k / 100 + (1:k)' / 1000 + (1:4) / 10000);
end
save('-v7', 'cells.mat', 'h1', 'h2', 'eve');
disp('checked');
