/* The link's two slots in plain C for the compiler to vectorise: xoshiro128++ in 16 lanes and
   Box–Muller through the C library's vector functions. Reads one block as numbers, and prints the
   nanoseconds per symbol and each receiver's mean SINR. A factored block has W's one receiving
   row in place of W, and in `heard` each receiver's gains for that beam and for each jammer. */
#include <complex.h>
#include <math.h>
#include <stdint.h>
#include "timing.h"

enum { LANES = 16, CHUNK = 256, MOST = 64 };
typedef struct { _Alignas(64) float re[CHUNK], im[CHUNK]; } Row;
static _Alignas(64) uint32_t a[LANES], b[LANES], c[LANES], d[LANES];

static void uniforms(float *restrict out) {
  for (int at = 0; at < CHUNK; at += LANES)
    for (int i = 0; i < LANES; i++) {
      uint32_t sum = a[i] + d[i], word = (sum << 7 | sum >> 25) + a[i], shifted = b[i] << 9;
      c[i] ^= a[i], d[i] ^= b[i], b[i] ^= c[i], a[i] ^= d[i], c[i] ^= shifted;
      d[i] = d[i] << 11 | d[i] >> 21;
      out[at + i] = ((int32_t)(word >> 1) + 0.5f) * 0x1p-31f;
    }
}

static void noise(Row *restrict row, float variance) {
  _Alignas(64) float radius[CHUNK], angle[CHUNK];
  uniforms(radius), uniforms(angle);
  for (int i = 0; i < CHUNK; i++) radius[i] = sqrtf(-variance * logf(radius[i]));
  /* Apart, since a compiler that fuses them into sincosf does not vectorise it. */
  for (int i = 0; i < CHUNK; i++) row->re[i] = radius[i] * cosf(6.2831853f * angle[i]);
  for (int i = 0; i < CHUNK; i++) row->im[i] = radius[i] * sinf(6.2831853f * angle[i]);
}

static void add(Row *restrict out, float complex gain, const Row *restrict in) {
  float re = crealf(gain), im = cimagf(gain);
  for (int i = 0; i < CHUNK; i++) {
    out->re[i] += re * in->re[i] - im * in->im[i];
    out->im[i] += re * in->im[i] + im * in->re[i];
  }
}

static float complex correlate(const Row *y, const Row *s) {
  float re = 0, im = 0;
  for (int i = 0; i < CHUNK; i++) {
    re += y->re[i] * s->re[i] + y->im[i] * s->im[i];
    im += y->im[i] * s->re[i] - y->re[i] * s->im[i];
  }
  return re + I * im;
}

static float number(void) {
  float value;
  return scanf("%f", &value) == 1 ? value : 0;
}

static void numbers(float complex *out, int count) {
  for (int i = 0; i < count; i++) {
    float re = number(), im = number();
    out[i] = re + I * im;
  }
}

int main(void) {
  int blocks = number(), chunks = ceilf(number() / CHUNK), n = number(), k = number(), jammers = number();
  int factored = number(), outputs = factored ? 1 + jammers : n;
  float amplitude = sqrtf(number()), relayNoise = number(), receiverNoise[2 * MOST + 1];
  float complex h1[MOST], g1[MOST], W[MOST * MOST], jam[MOST * MOST], heard[(MOST + 1) * MOST];
  for (int i = 0; i <= 2 * k; i++) receiverNoise[i] = number();
  numbers(h1, n), numbers(g1, k), numbers(W, factored ? n : n * n), numbers(jam, jammers * n);
  numbers(heard, (k + 1) * outputs);
  for (uint32_t i = 0, x = 1; i < LANES; i++)
    a[i] = x *= 747796405, b[i] = x *= 747796405, c[i] = x *= 747796405, d[i] = x *= 747796405;

  static Row s, z[MOST], u[MOST], r[MOST + 1], y;
  double total[2 * MOST + 1] = {0}, symbols = chunks * CHUNK;
  double started = now();
  for (int block = 0; block < blocks; block++) {
    double energy = 0, residual[2 * MOST + 1] = {0};
    double complex first[2 * MOST + 1], step[2 * MOST + 1] = {0};
    for (int chunk = 0; chunk < chunks; chunk++) {
      noise(&s, 1);
      energy += crealf(correlate(&s, &s));
      for (int i = 0; i < n; i++) noise(z + i, relayNoise), add(z + i, amplitude * h1[i], &s);
      for (int j = 0; j < jammers; j++) noise(factored ? r + 1 + j : u + j, 1);
      for (int i = 0; i < (factored ? 1 : n); i++) {
        r[i] = (Row){{0}, {0}};
        for (int j = 0; j < n; j++) add(r + i, W[i * n + j], z + j);
        if (!factored) for (int j = 0; j < jammers; j++) add(r + i, jam[j * n + i], u + j);
      }
      for (int who = 0; who <= 2 * k; who++) {
        noise(&y, receiverNoise[who]);
        if (who > k) add(&y, amplitude * g1[who - k - 1], &s);
        else for (int i = 0; i < outputs; i++) add(&y, conjf(heard[who * outputs + i]), r + i);
        if (chunk == 0) first[who] = correlate(&y, &s) / energy;
        add(&y, -first[who], &s);
        step[who] += correlate(&y, &s);
        residual[who] += crealf(correlate(&y, &y));
      }
    }
    for (int who = 0; who <= 2 * k; who++) {
      double rest = residual[who] - pow(cabs(step[who]), 2) / energy;
      total[who] += (symbols - 2) * pow(cabs(first[who] + step[who] / energy), 2) / rest - 1 / energy;
    }
  }
  printf("%f", 1e9 * (now() - started) / (blocks * symbols));
  for (int who = 0; who <= 2 * k; who++) printf(" %g", total[who] / blocks);
  puts("");
  return 0;
}
