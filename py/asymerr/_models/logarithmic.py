"""Form 3: a parabola on a steadily stretched axis."""

from math import copysign, e, inf, log1p

from .base import INSIDE, Model, stretch


class Logarithmic(Model):
    name = "logarithmic"
    title = "Logarithmic"
    advice = "Exact for a log-normal quantity, one known to within a factor."

    def __init__(self, plus: float, minus: float) -> None:
        self.plus, self.minus = plus, minus
        self.gamma = (plus - minus) / (plus * minus)  # Equation 9
        self.width = self._stretched(plus)  # ln(beta) / gamma
        if self.gamma:
            self._end_at(-INSIDE / self.gamma)
            self.convex = (stretch((e - 1) / self.gamma, copysign(inf, self.gamma)),)

    def _stretched(self, x: float) -> float:
        """ln(1 + gamma x) / gamma, which tends to x as the errors become equal."""
        return log1p(self.gamma * x) / self.gamma if self.gamma else x

    def curve(self, x: float) -> float:
        z = self._stretched(x) / self.width
        return -0.5 * z * z  # Equation 8

    def slope(self, x: float) -> float:
        return -self._stretched(x) / (self.width * self.width * (1 + self.gamma * x))
