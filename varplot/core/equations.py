"""The equations of the paper, as pure functions on arrays.

O. Stelia, L. Potapenko and I. Stelia, *Local piecewise polynomial curve of variable order and its
appliance for calculating of nodal derivatives*. Every curve on knots is built by these functions.

The data points (τ, F) are joined by straight lines, and a knot x is placed between each two. The
segment sᵢ runs from the knot xᵢ to the next, and rounds the corner of that polyline at τᵢ::

        τᵢ₋₁         xᵢ            τᵢ        xᵢ₊₁              τᵢ₊₁
    -----o-----------|-------------o----------|-----------------o-----
                     |<--- hᵢ ---->|<- hᵢ₊₁ ->|
         |<---------- Hᵢ --------->|<---------- Hᵢ₊₁ ---------->|

The names are the paper's, in this file only. Elsewhere the data are `x` and `y`.

===========  ======================  ==========================================================
paper        here                    meaning
===========  ======================  ==========================================================
τᵢ, Fᵢ       `tau`, `F`              the data
xᵢ           `knots`                 where the segments join
fᵢ, f′ᵢ      `f`, `f_prime`          the polyline's value and slope at a knot
hᵢ, hᵢ₊₁     `h_left`, `h_right`     the arms: from a data point to the knot on each side
Hᵢ, Hᵢ₊₁     `H_left`, `H_right`     from a data point to the data point on each side
===========  ======================  ==========================================================

Two abbreviations are ours: the length of a segment, L = hᵢ + hᵢ₊₁, and the change of slope at its
corner, d = f′ᵢ₊₁ − f′ᵢ.

The index i runs along the last axis of each array. `F`, and all that depends on it, may have a row
for each of several series.
"""

import numpy as np

from varplot.core.arrays import Floats, Ints


def knots_from_alpha(tau: Floats, alpha: Floats) -> Floats:
    """The knots, one in each of the N − 1 intervals. The paper defines them under equation (2).

        xᵢ = αᵢ τᵢ₋₁ + (1 − αᵢ) τᵢ

    This is computed as τᵢ − αᵢ Hᵢ, which rounds only once at the size of τ. A knot with α = 1 must
    lie exactly on τᵢ₋₁, so that it pins the curve to that point.
    """
    H = tau[1:] - tau[:-1]
    return np.where(alpha == 1, tau[:-1], tau[1:] - alpha * H)


def polyline_values(knots: Floats, tau_before: Floats, F_before: Floats, f_prime: Floats) -> Floats:
    """Equation (3): the polyline's value at each knot.

        fᵢ = αᵢ Fᵢ₋₁ + (1 − αᵢ) Fᵢ

    Since 1 − αᵢ = (xᵢ − τᵢ₋₁) / Hᵢ, equation (4) turns this into a form that needs no α:

        fᵢ = Fᵢ₋₁ + f′ᵢ (xᵢ − τᵢ₋₁)

    `tau_before` and `F_before` hold, for each knot, the data point at which its interval begins.
    """
    return F_before + f_prime * (knots - tau_before)


def polyline_slopes(tau: Floats, F: Floats) -> Floats:
    """Equation (4): the polyline's slope in each interval, and so at the knot in it.

    It is computed as printed:

        f′ᵢ = (Fᵢ − Fᵢ₋₁) / Hᵢ,   where Hᵢ = τᵢ − τᵢ₋₁
    """
    H = tau[1:] - tau[:-1]
    return (F[..., 1:] - F[..., :-1]) / H


def arms(knots: Floats, tau_before: Floats) -> tuple[Floats, Floats]:
    """The two arms of each segment, which the paper defines under equation (5).

        hᵢ = αᵢ Hᵢ = τᵢ − xᵢ,   hᵢ₊₁ = βᵢ Hᵢ₊₁ = xᵢ₊₁ − τᵢ

    A segment's own data point τᵢ is the one before its right knot.
    """
    tau = tau_before[1:]
    h_left = tau - knots[:-1]
    h_right = knots[1:] - tau
    return h_left, h_right


def segment_coefficients(
    knots: Floats, f: Floats, f_prime: Floats, h_left: Floats, h_right: Floats
) -> tuple[Floats, Floats, Floats, Floats]:
    """Equation (5): the cubic between each two knots, as the coefficients of 1, t, t² and t³.

    By equation (2) it takes the polyline's value and slope at both knots. The paper writes it as

        sᵢ(x) = fᵢ₊₁ (x − xᵢ) / L + fᵢ (xᵢ₊₁ − x) / L + (x − xᵢ)(x − xᵢ₊₁)(Ax + B)

        A = (f′ᵢ + f′ᵢ₊₁) / L² − 2 (fᵢ₊₁ − fᵢ) / L³
        B = d / (2L) − A (xᵢ + xᵢ₊₁) / 2

    Where x is large, as a timestamp is, Ax and B cancel and no digit is left. So measure from the
    left knot, with t = (x − xᵢ) / L. Both knots lie on the polyline, so fᵢ₊₁ − fᵢ equals
    f′ᵢ hᵢ + f′ᵢ₊₁ hᵢ₊₁. That gives A = d (hᵢ − hᵢ₊₁) / L³, and

        sᵢ = fᵢ + f′ᵢ L t + d (2hᵢ₊₁ − hᵢ) t² + d (hᵢ − hᵢ₊₁) t³
    """
    L = knots[1:] - knots[:-1]
    d = f_prime[..., 1:] - f_prime[..., :-1]

    constant = f[..., :-1]
    linear = f_prime[..., :-1] * L
    quadratic = d * (2 * h_right - h_left)
    cubic = d * (h_left - h_right)
    return constant, linear, quadratic, cubic


def segment_degrees(d: Floats, skew: Floats, d_rounding: Floats, skew_rounding: Floats) -> Ints:
    """The degree of each segment, from the remark after equation (5). `skew` is hᵢ − hᵢ₊₁.

    The cubic term vanishes with A = d (hᵢ − hᵢ₊₁) / L³. So the degree is

        1 if d = 0,   2 if hᵢ = hᵢ₊₁,   and 3 otherwise.

    The remark also asks for Hᵢ = Hᵢ₊₁, which is not needed. In floating point, a value counts as 0
    if it is no larger than the rounding of the input could have made it.
    """
    is_curved = np.abs(d) > d_rounding
    is_cubic = is_curved & (np.abs(skew) > skew_rounding)
    # Adding the conditions is several times faster than choosing with np.where.
    return np.asarray(np.add(is_curved, is_cubic, dtype=np.int8) + 1)


def error_constants(
    h_left: Floats, h_right: Floats, H_left: Floats, H_right: Floats
) -> tuple[Floats, Floats]:
    """Equations (8) and (9): C₁ and C₂, which give the curve's errors at a data point.

        S(τᵢ) − F(τᵢ) = C₁ F″(τᵢ) + O(h³)
        S′(τᵢ) − F′(τᵢ) = C₂ F″(τᵢ) + O(h²)

    The paper writes each constant as a sum of terms in h / α and h / β, which nearly cancel. Put
    hᵢ / α = Hᵢ and hᵢ₊₁ / β = Hᵢ₊₁, and let a = hᵢ / L and b = hᵢ₊₁ / L. The sums become

        C₁ = a² b² L (Hᵢ + Hᵢ₊₁)
        C₂ = [a Hᵢ₊₁ (a² − ab + 4b²) − b Hᵢ (b² − ab + 4a²)] / 2
    """
    L = h_left + h_right
    a = h_left / L
    b = h_right / L

    C1 = (a * b) ** 2 * L * (H_left + H_right)
    from_right = a * H_right * (a * a - a * b + 4 * b * b)
    from_left = b * H_left * (b * b - a * b + 4 * a * a)
    C2 = (from_right - from_left) / 2
    return C1, C2


def second_derivative(H: Floats, f_prime: Floats) -> Floats:
    """Equation (10): the estimate of F″ at each of the N − 2 interior data points.

        F″(τᵢ) ≈ (S(τᵢ) − F(τᵢ)) / C₁

    The difference loses digits. But by equation (5) it is 2 d hᵢ² hᵢ₊₁² / L³, so the knots cancel:

        F″(τᵢ) ≈ 2d / (Hᵢ + Hᵢ₊₁)

    This is the second derivative of the parabola through the point and its two neighbours.
    """
    d = f_prime[..., 1:] - f_prime[..., :-1]
    return 2 * d / (H[:-1] + H[1:])


def first_derivative(H: Floats, f_prime: Floats) -> Floats:
    """Equation (11): the estimate of F′ at each of the N − 2 interior data points.

        F′(τᵢ) ≈ S′(τᵢ) − C₂ F″(τᵢ)

    With F″ from equation (10) the knots cancel here too, which leaves a weighted mean:

        F′(τᵢ) ≈ (Hᵢ₊₁ f′ᵢ + Hᵢ f′ᵢ₊₁) / (Hᵢ + Hᵢ₊₁)

    This is the slope of the same parabola.
    """
    H_left, H_right = H[:-1], H[1:]
    span = H_left + H_right
    return f_prime[..., :-1] * (H_right / span) + f_prime[..., 1:] * (H_left / span)
