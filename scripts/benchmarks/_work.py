"""What each kernel needs for one node: floating-point operations, of which a multiply-add is two, and bytes of main memory."""
from typing import NamedTuple

# The points of the triangle's rule, by order.
TRIANGLE_POINTS = [1, 3, 6, 12, 16, 25, 33, 42, 55]

# Operations of the fluxes at one point and at one face point, in round numbers.
WATER, TRACER = (25, 70), (2, 1)

# A stage reads two states and writes one. A given flow has two components inside an element and about one on its faces.
UPDATE, STATE_BYTES, FLOW_BYTES = 5, 24, 24


class Work(NamedTuple):
    operations: float
    bytes: float = 0


def element(shape, order):
    """Its nodes, points and face points, and the multiply-adds of its matrices for one variable."""
    n = order + 1
    if shape == "quad":
        return n * n, n * n, 4 * n, 6 * n**3 + 12 * n**2
    nodes, points = n * (n + 1) // 2, TRIANGLE_POINTS[order]
    return nodes, points, 3 * n, nodes * (4 * points + 3 * n) + 6 * n**2


def stage(shape, order, variables, fluxes):
    nodes, points, face_points, products = element(shape, order)
    return (2 * variables * products + fluxes[0] * points + fluxes[1] * face_points) / nodes + UPDATE * variables


def water(shape, order):
    return Work(stage(shape, order, 3, WATER), 3 * STATE_BYTES)


def tracers(shape, order, count):
    """For one of so many."""
    return Work(stage(shape, order, 1, TRACER), STATE_BYTES + FLOW_BYTES / count)


def spectral(order, variables):
    """A gradient and a divergence of each variable, and ten operations between them, at every element's copy of the node."""
    copies = ((order + 1) / order) ** 2
    return Work(variables * (copies * (8 * (order + 1) + 10) + UPDATE), variables * STATE_BYTES + copies * FLOW_BYTES)


def limiter(order):
    """On quads: the polynomial at two more sets of points, their extremes, and the state read twice and written once."""
    return Work(8 * (order + 1) + 12, STATE_BYTES)
