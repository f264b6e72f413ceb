"""The displacements of a notched bar under a nominal stress of 1."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array, csc_array
from scipy.sparse.linalg import splu
from skfem import Basis, ElementTriP2

from reportgen.fem.arrays import Indices, Mask, Reals
from reportgen.fem.elasticity import FORMULATIONS, Formulation, U, W
from reportgen.fem.mesh import Mesh, edge_shapes, triangulate
from reportgen.fem.notch import NotchGeometry
from reportgen.fem.profile import Boundary, Profile

QUADRATURE_ORDER = 4  # the least that reproduces a plain bar exactly under every load


@dataclass(frozen=True)
class StressSolution:
    notch: NotchGeometry
    mesh: Mesh
    basis: Basis
    displacements: Reals  # (node, unknown)
    unknowns: int

    def stresses(self) -> Reals:
        """Indexed by element, quadrature point and component."""
        formulation = FORMULATIONS[self.notch.shape, self.notch.load]
        nodal = self.displacements.ravel()[_element_unknowns(self.basis, formulation)]
        strains = np.einsum("eqsk,ek->eqs", _strain_matrices(self.basis, formulation), nodal)
        return np.asarray(strains @ formulation.moduli)


def solve(notch: NotchGeometry, density: int) -> StressSolution:
    profile = Profile.of(notch)
    mesh = triangulate(profile, density)
    formulation = FORMULATIONS[notch.shape, notch.load]
    basis = Basis(mesh.elements, ElementTriP2(), intorder=QUADRATURE_ORDER)
    is_free = _free_unknowns(notch, mesh, formulation)
    forces = np.zeros(is_free.shape)
    forces[:, W] = _end_forces(notch, profile, mesh)
    free = np.flatnonzero(is_free)
    stiffness = _stiffness(notch, basis, formulation)[:, free][free]
    # The matrix is positive definite, so pivoting would only spoil the ordering.
    factors = splu(stiffness, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    displacements = np.zeros(is_free.shape)
    displacements[is_free] = factors.solve(forces[is_free])
    return StressSolution(notch, mesh, basis, displacements, len(free))


def _free_unknowns(notch: NotchGeometry, mesh: Mesh, formulation: Formulation) -> Mask:
    is_free = np.ones((len(mesh.nodes), formulation.unknowns), dtype=bool)
    held = mesh.boundary[Boundary.HELD]
    is_free[held, W] = False
    for unknown in formulation.zero_on_axis:
        is_free[mesh.boundary[Boundary.AXIS], unknown] = False
    if notch.load == "bending":
        is_free[held[0, 0], U] = False  # stops a sideways drift; pure bending puts no force on it
    return is_free


def _end_forces(notch: NotchGeometry, profile: Profile, mesh: Mesh) -> Reals:
    """The plain bar's traction on the loaded end, scaled to the force or moment of the net section."""
    edges = mesh.boundary[Boundary.LOADED]
    heights = mesh.nodes[edges].imag
    # The powers of y in the stress, and in the width of the section.
    stress_power = 0 if notch.load == "axial" else 1
    width_power = 1 if notch.shape == "round" else 0
    power = 2 * stress_power + width_power + 1
    scale = (profile.net[1] ** power - profile.net[0] ** power) / (heights.max() ** power - heights.min() ** power)
    at, weights = np.polynomial.legendre.leggauss(3)
    y = heights @ edge_shapes(at)
    work = scale * (y / profile.net[1]) ** stress_power * y**width_power
    if notch.load == "torsion":
        work *= y  # the unknown is an angle
    # An anticlockwise outline falls along an end that faces −z, which gives the pull its sign.
    rise = (heights[:, 2:] - heights[:, :1]) / 2
    forces = np.zeros(len(mesh.nodes))
    np.add.at(forces, edges, (work * weights * rise) @ edge_shapes(at).T)
    return forces


def _stiffness(notch: NotchGeometry, basis: Basis, formulation: Formulation) -> csc_array:
    """Bᵀ C B for all elements at once: a `BilinearForm` would make a Python call for each of its 324 entries."""
    strains = _strain_matrices(basis, formulation)
    volumes = basis.dx * np.asarray(basis.global_coordinates())[1] if notch.shape == "round" else basis.dx
    stresses = formulation.moduli @ strains * volumes[:, :, None, None]
    unknowns = _element_unknowns(basis, formulation)
    elements, width = unknowns.shape
    blocks = strains.reshape(elements, -1, width).transpose(0, 2, 1) @ stresses.reshape(elements, -1, width)
    rows = np.repeat(unknowns, width, axis=1)
    columns = np.tile(unknowns, width)
    return coo_array((blocks.ravel(), (rows.ravel(), columns.ravel()))).tocsc()


def _strain_matrices(basis: Basis, formulation: Formulation) -> Reals:
    """B, indexed by element, quadrature point, strain and the element's unknown."""
    values = np.stack([np.asarray(function) for (function,) in basis.basis], axis=-1)
    by_z, by_y = np.stack([function.grad for (function,) in basis.basis], axis=-1)
    strains = formulation.strains(values, by_z, by_y, np.asarray(basis.global_coordinates())[1, :, :, None])
    elements, points, nodes = values.shape
    matrices = np.zeros((elements, points, len(strains), nodes * formulation.unknowns))
    for row, terms in enumerate(strains):
        for unknown, term in terms.items():
            matrices[:, :, row, unknown :: formulation.unknowns] = term
    return matrices


def _element_unknowns(basis: Basis, formulation: Formulation) -> Indices:
    nodes = basis.element_dofs.T
    offsets = np.arange(formulation.unknowns, dtype=nodes.dtype)
    return np.asarray(formulation.unknowns * nodes[:, :, None] + offsets).reshape(len(nodes), -1)
