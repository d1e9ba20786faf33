using HpcDg.Cases;
using HpcDg.Discretization;
using HpcDg.Discretization.Batches;
using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Parallel;
using HpcDg.Tests.Support;
using MathNet.Numerics.LinearAlgebra;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace HpcDg.Tests.Discretization;

/// <summary>Minus the diffusion of one species at rest, as a linear map in a basis that is orthonormal over the mesh.</summary>
internal sealed class DiffusionProbe : IDisposable
{
    const string Case = """
        time.end = 1
        transport = { diffusivity = 1, species.c = {} }
        """;

    readonly Simulation simulation;
    readonly Field rates;
    readonly List<(int First, Matrix<double> FromNodes, Matrix<double> ToNodes)> elements = [];

    public DiffusionProbe(params string[] overrides)
    {
        using var folder = new TemporaryFolder();
        simulation = new(CaseReader.Read(folder.Write("case.toml", Case), overrides), new SingleRank(), _ => { });
        (simulation.Equations.Terms, rates) = (HpcDg.Discretization.Stages.Terms.Diffusion, simulation.Space.NewField(1));
        Dictionary<ReferenceElement, Matrix<double>> bases = [];
        for (int element = 0; element < simulation.Solution.Mesh.Count; element++)
        {
            ReferenceElement reference = ((DgSolution)simulation.Solution).Space.Layout.BatchOf(element).Operator.Element;
            Cubature rule = Cubature.Of(reference.Shape, 2 * reference.Degree + 1);
            Matrix<double> basis = bases[reference] = bases.GetValueOrDefault(reference) ?? reference.Interpolation(rule.Points);
            double[] weights = [.. rule.Points.Select((point, p) => rule.Weights[p] * Jacobian(element, point))];
            Matrix<double> root = basis.TransposeThisAndMultiply(basis.MapIndexed((p, _, value) => weights[p] * value)).Cholesky().Factor.Transpose();
            elements.Add((Size, root, root.Inverse()));
            Size += root.RowCount;
        }
    }

    public int Size { get; }

    /// <summary>The rate by which the solver would choose its step.</summary>
    public double EstimatedRate => simulation.Equations.Watch.Waves.Value;

    /// <summary>A concentration of 1 everywhere.</summary>
    public Vector Uniform => Vector.Build.DenseOfEnumerable(elements.SelectMany(element => element.FromNodes.RowSums()));

    /// <summary>The values of one element, among those of all.</summary>
    public Range Of(int element) => elements[element].First..(elements[element].First + elements[element].ToNodes.RowCount);

    public MeshPart Mesh => simulation.Solution.Mesh;

    public Vector Apply(Vector values)
    {
        (DgSolution solution, double[] all) = ((DgSolution)simulation.Solution, values.ToArray());
        for (int k = 0; k < elements.Count; k++) solution.Import(k, (elements[k].ToNodes * Vector.Build.Dense(all[Of(k)])).AsArray());
        simulation.Equations.Evaluate(0, solution.State, rates);

        (Field state, solution.State) = (solution.State, rates);
        for (int k = 0; k < elements.Count; k++)
        {
            solution.Export(k, all.AsSpan(Of(k)));
            (-elements[k].FromNodes * Vector.Build.Dense(all[Of(k)])).AsArray().CopyTo(all.AsSpan(Of(k)));
        }
        solution.State = state;
        return Vector.Build.Dense(all);
    }

    public Matrix<double> Matrix() => Matrix<double>.Build.DenseOfColumnVectors(
        Enumerable.Range(0, Size).Select(column => Apply(Vector.Build.Dense(Size, row => row == column ? 1 : 0))));

    /// <summary>By Lanczos's method, which comes to it from below.</summary>
    public double LargestEigenvalue()
    {
        int steps = Math.Min(Size, 30);
        Matrix<double> projected = Matrix<double>.Build.Dense(steps + 1, steps + 1);
        (Vector current, Vector previous) = (Vector.Build.Random(Size, seed: 1).Normalize(2), Vector.Build.Dense(Size));
        double norm = 0;
        for (int k = 0; k < steps; k++)
        {
            Vector next = Apply(current) - norm * previous;
            next -= (projected[k, k] = next * current) * current;
            if ((norm = next.L2Norm()) < 1e-9 * projected[0, 0]) break;
            (projected[k, k + 1], projected[k + 1, k], previous, current) = (norm, norm, current, next / norm);
        }
        return projected.SubMatrix(0, steps, 0, steps).Evd(Symmetricity.Symmetric).EigenValues.Max(value => value.Real);
    }

    public void Dispose() => simulation.Dispose();

    /// <summary>The map is linear along each axis, so a difference is its derivative.</summary>
    double Jacobian(int element, ReferencePoint at)
    {
        Vertex here = Mesh.At(element, at), r = Mesh.At(element, at with { R = at.R + 1 }), s = Mesh.At(element, at with { S = at.S + 1 });
        return Mesh.Shape(element).Dimension == 1 ? r.X - here.X : (r.X - here.X) * (s.Y - here.Y) - (s.X - here.X) * (r.Y - here.Y);
    }
}
