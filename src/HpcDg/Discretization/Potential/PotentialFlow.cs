using HpcDg.Algebra;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Implicit;
using HpcDg.Formulas;
using HpcDg.Meshes;
using HpcDg.Messages;
using HpcDg.Numerics;
using HpcDg.Parallel;
using HpcDg.Physics;
using HpcDg.Physics.Water;
using MathNet.Numerics.LinearAlgebra;

namespace HpcDg.Discretization.Potential;

/// <summary>The streamfunction of a flow without vorticity: the steady state of a tracer that only diffuses, made continuous.</summary>
internal sealed class PotentialFlow
{
    readonly MeshPart mesh;
    readonly Communicator ranks;

    /// <summary>Collective.</summary>
    public PotentialFlow(PotentialMotion motion, MeshPart mesh, int tracerDegree, Communicator ranks)
    {
        (this.mesh, this.ranks, Degree) = (mesh, ranks, Math.Min(tracerDegree + 1, ReferenceElement.HighestDegree));
        Dictionary<(int Element, int Node), double> given = ranks.Together(() => GivenValues(motion));

        // No value exceeds the boundary's, so this power of two brings the solution to size 1.
        Span<double> largest = [given.Values.Select(Math.Abs).DefaultIfEmpty().Max()];
        ranks.Reduce(largest, Reduction.Max);
        double scale = largest[0] > 1e-290 ? Math.ScaleB(1, Math.ILogB(largest[0])) : 1;

        Values = AtNodes(SolveLaplace(motion, scale), scale);
        Continuity.Enforce(Values, given, mesh, Degree, ranks);
    }

    public int Degree { get; }

    /// <summary>At the nodes of each element.</summary>
    public double[][] Values { get; }

    Dictionary<(int, int), double> GivenValues(PotentialMotion motion)
    {
        Dictionary<(int, int), double> given = [];
        for (int element = 0; element < mesh.Count; element++)
        {
            ReferenceElement reference = ReferenceElement.Of(mesh.Shape(element), Degree);
            foreach ((int face, int[] nodes) in reference.FaceNodes.Index())
            {
                if (mesh.Across(element, face) is not { IsBoundary: true } link || motion.Values[link.Index] is not { } formula) continue;
                foreach ((int node, double along) in nodes.Zip(reference.Line.Nodes.Points))
                {
                    Vertex at = mesh.At(element, reference.Shape.OnFace(face, along));
                    double value = given[(element, node)] = formula.Evaluate(name => name switch { "x" => at.X, "y" => at.Y, _ => at.Depth });
                    if (double.IsFinite(value)) continue;
                    throw new InputException(
                        motion.Where, $"the streamfunction on '{mesh.BoundaryNames[link.Index]}' is not finite at {mesh.Describe(at.X, at.Y)}.");
                }
            }
        }
        return given;
    }

    /// <summary>By interior penalties. Returns the coefficients of each element's modes.</summary>
    double[] SolveLaplace(PotentialMotion motion, double scale)
    {
        BoundaryCondition Condition(Expr? value) =>
            new(BoundaryType.Wall, [], [0]) { Diffusion = [value is null ? DiffusiveCondition.Closed : new(IsValue: true, value / scale)] };

        var problem = new Problem(new VelocityMotion(0, 0), [new("streamfunction", 0, 0) { Diffusivity = 1 }], [.. motion.Values.Select(Condition)]);
        using var space = new DgSpace(mesh, _ => Degree, Integration.Quadrature, Form.Weak, ranks);
        var solution = new DgSolution(space, problem, time: 0);
        var stages = new NewtonStageSolver(new ModalLinearisation(new(solution, problem), problem, diffusionAlone: true), new());
        try
        {
            LinearSystem system = stages.FirstSystem(new(Time: 0, double.PositiveInfinity, solution.State), solution.State);
            return RoundedSolve.Solve(system.Matrix, system.RightHandSide);
        }
        catch (RunFailedException failure)
        {
            throw new RunFailedException($"{motion.Where}: the potential flow could not be found: {failure.Message}");
        }
    }

    double[][] AtNodes(double[] modes, double scale)
    {
        Dictionary<Shape, Matrix<double>> fromModes = [];
        var values = new double[mesh.Count][];
        for (int element = 0, first = 0; element < mesh.Count; first += values[element++].Length)
        {
            Shape shape = mesh.Shape(element);
            Matrix<double> map = fromModes.GetValueOrDefault(shape) ?? (fromModes[shape] = scale * ReferenceElement.Of(shape, Degree).FromModes);
            values[element] = [.. map * Vector<double>.Build.Dense(modes[first..(first + map.ColumnCount)])];
        }
        return values;
    }
}
