/* Logarithm and exponential to within a few units in the last place, with no branch, table or
 * call, so that a loop over them becomes vector code. For positive, normal numbers only. */
#ifndef PN_ELEMENTARY_H
#define PN_ELEMENTARY_H

#include <stdint.h>
#include <string.h>

#define PN_INLINE static inline __attribute__((always_inline))
#define PN_LN2 0.6931471805599453094

PN_INLINE double pn_max(double a, double b)
{
    return a > b ? a : b;
}

PN_INLINE double pn_min(double a, double b)
{
    return a < b ? a : b;
}

PN_INLINE uint64_t pn_bits_of(double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

PN_INLINE double pn_from_bits(uint64_t bits)
{
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* x = 2^e m with m in [1/sqrt 2, sqrt 2); ln m = 2 atanh s, s = (m - 1) / (m + 1), by its series.
 */
PN_INLINE double pn_ln(double x)
{
    const uint64_t one = 0x3ff0000000000000U, root_half = 0x3fe6a09e667f3bcdU;
    const uint64_t biased = (pn_bits_of(x) + (one - root_half)) >> 52;
    const double e = pn_from_bits(biased | 0x4330000000000000U) - (0x1p52 + 1023.0);
    const double m = pn_from_bits(pn_bits_of(x) + one - (biased << 52));
    const double s = (m - 1.0) / (m + 1.0), z = s * s, z2 = z * z, z4 = z2 * z2;
    const double low = (2.0 + z * (2.0 / 3)) + z2 * (2.0 / 5 + z * (2.0 / 7));
    const double high = (2.0 / 9 + z * (2.0 / 11)) + z2 * (2.0 / 13 + z * (2.0 / 15));
    return e * PN_LN2 + s * (low + z4 * (high + z4 * (2.0 / 17)));
}

/* e^x = 2^n e^r with |r| <= ln 2 / 2, by Taylor's series. For |x| < 700. */
PN_INLINE double pn_exp(double x)
{
    const double rounder = 0x1.8p52, shifted = x * (1.0 / PN_LN2) + rounder;
    const double r = x - (shifted - rounder) * PN_LN2, r2 = r * r, r4 = r2 * r2;
    const double low = (1.0 + r) + r2 * (1.0 / 2 + r * (1.0 / 6));
    const double middle = (1.0 / 24 + r * (1.0 / 120)) + r2 * (1.0 / 720 + r * (1.0 / 5040));
    const double high =
        (1.0 / 40320 + r * (1.0 / 362880)) + r2 * (1.0 / 3628800 + r * (1.0 / 39916800));
    const double series = low + r4 * (middle + r4 * (high + r4 * (1.0 / 479001600)));
    return pn_from_bits(pn_bits_of(series) + (pn_bits_of(shifted) << 52));
}

PN_INLINE double pn_pow(double x, double exponent)
{
    return pn_exp(exponent * pn_ln(x));
}

#endif
