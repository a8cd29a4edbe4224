"""Forms 1 and 2: the cubic and the constrained quartic."""

from math import sqrt

from .base import Model, stretch


class Cubic(Model):
    name = "cubic"
    title = "Cubic"
    advice = "For comparison only. It needs errors within a factor of 2, and ends at its turning point."
    max_ratio = 2.0
    even_bend = True

    def __init__(self, plus: float, minus: float) -> None:
        self.plus, self.minus = plus, minus
        denominator = (plus * minus) ** 2
        # The coefficients below Equation 4, with the common factor minus + plus cancelled.
        self.alpha = (minus * minus - minus * plus + plus * plus) / denominator
        self.beta = (minus - plus) / denominator
        if plus != minus:
            turn = -2 * self.alpha / (3 * self.beta)
            # At a ratio of 2 the curve turns at the quoted error; rounding must not cut that off.
            turn = max(turn, plus) if turn > 0 else min(turn, -minus)
            self._end_at(turn)
            self.stops_short = True
            self.convex = (stretch(turn / 2, turn),)

    def curve(self, x: float) -> float:
        return -0.5 * x * x * (self.alpha + self.beta * x)  # Equation 4

    def slope(self, x: float) -> float:
        return -x * (self.alpha + 1.5 * self.beta * x)

    def offset_at(self, pull: float, end: float) -> float:
        parabolic = pull / self.alpha
        discriminant = 1 + 6 * (self.beta / self.alpha) * parabolic
        return min(2 * parabolic / (1 + sqrt(discriminant)), end) if discriminant > 0 else end

    def offset_beyond(self, pull: float, start: float, end: float, steepening: bool) -> float:
        # The slope is symmetric about the inflection, and nothing lies past the turning point.
        return start if steepening else min(max(self.high - self.offset_at(pull, start), start), end)


class Quartic(Model):
    name = "quartic"
    title = "Quartic"
    advice = "For comparison only. It needs errors within a factor of 2.2966, and its tails are poor."
    max_ratio = (1 + sqrt(3) + sqrt(2 * sqrt(3))) / 2  # where Equation 6's inner root vanishes
    bounded = False

    def __init__(self, plus: float, minus: float) -> None:
        self.plus, self.minus = plus, minus
        inner = 4 * plus * minus**3 + 4 * minus * plus**3 - 2 * minus**4 - 2 * plus**4
        # Equations 6 and 7 times sqrt(2): as printed they give -1/4 at the errors. Equation 6 is
        # also rationalised, since its difference cancels as the errors become equal.
        self.beta = 6 * (minus - plus) / (plus * minus * sqrt((minus + plus) ** 2 + 2 * sqrt(max(inner, 0))))
        small = min(plus, minus)
        self.alpha = -abs(self.beta) * small / 3 + sqrt(72 - 2 * (self.beta * small**2) ** 2) / (6 * small)

    def curve(self, x: float) -> float:
        a, b = self.alpha * x, self.beta * x * x
        return -0.5 * (a * a / 2 + b * (a / 3 + b / 12))  # Equation 5

    def slope(self, x: float) -> float:
        a, b = self.alpha, self.beta * x
        return -0.5 * x * (a * a + b * (a + b / 3))
