/* Two Q15 routines for the audit benchmark. Each returns a binary angle, 65536 to the turn. */

#include <stdint.h>
#include <stdlib.h>

/* Reflects an angle of the first octant into that of the point. */
static int16_t unfold(int32_t angle, int y, int x) {
    if (abs(y) > abs(x)) angle = 16384 - angle;
    if (x < 0) angle = 32768 - angle;
    return (int16_t)(y < 0 ? -angle : angle);
}

/* The smaller coordinate over the larger, with 15 bits after the point. */
static int32_t slope(int y, int x) {
    int32_t height = abs(y), width = abs(x);
    int32_t small = height < width ? height : width, large = height < width ? width : height;
    return large ? (small * 32768 + large / 2) / large : 0;
}

/* A polynomial of degree 9, within a last place. */
int16_t polynomial(int16_t y, int16_t x) {
    float t = slope(y, x) / 32768.0f, s = t * t;
    float sum = 0.9998660f + s * (-0.3302995f + s * (0.1801410f + s * (-0.0851330f + s * 0.0208351f)));
    return unfold((int32_t)(t * sum * 10430.378f + 0.5f), y, x);
}

/* A parabola, up to 40 last places off, so that an audit seeks a cause for nearly every row. */
int16_t parabola(int16_t y, int16_t x) {
    int32_t t = slope(y, x);
    return unfold(t / 4 + 2847 * (t * (32768 - t) / 32768) / 32768, y, x);
}
