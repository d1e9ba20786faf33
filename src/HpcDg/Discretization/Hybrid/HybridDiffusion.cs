using HpcDg.Algebra;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Diffusion;
using HpcDg.Discretization.Elements;
using HpcDg.Discretization.Stages;
using HpcDg.Numerics;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Hybrid;

/// <summary>HDG as the explicit operator sees it: each stage first solves for the traces of its state.</summary>
internal sealed unsafe class HybridDiffusion(DgOperator equations, Problem problem, SolverSettings settings) : IDiffusion
{
    readonly DgSpace space = equations.Solution.Space;
    readonly Workspace work = equations.Solution.Work;
    readonly Coefficients coefficients = new(equations.Solution, problem);
    readonly int[] diffusing = [.. problem.Diffusing];

    /// <summary>The most that a derivative along r magnifies the square of a polynomial's norm.</summary>
    readonly PerOperator<double> steepest = new(equations.Solution.Space.Layout, op =>
        Math.Pow((op.Element.ToModes * op.Element.DerivativeR(op.Element.Nodes) * op.Element.FromModes).L2Norm(), 2));

    Field? rates;

    /// <summary>Collective when first asked for.</summary>
    public HybridStageSolver Solver => field ??= new(equations, problem, coefficients, settings);

    /// <summary>Collective, and before any use of <see cref="Solver"/>, which otherwise takes diffusion alone.</summary>
    public HybridStageSolver StageSolver(bool diffusionAlone)
    {
        coefficients.Advects = !diffusionAlone;
        return Solver;
    }

    /// <summary>
    /// Positive in the elements of a batch in which post-processing improves a species. Where the flow overwhelms diffusion the gradient
    /// is no better than the concentration, and at a boundary layer that is too thin to resolve it is far worse.
    /// </summary>
    public Lanes Gains(Batch batch, int species)
    {
        (ElementOperator op, Lanes least) = (batch.Operator, All(double.MaxValue));
        work.Load(batch, equations.Solution.State);
        equations.Solution.Flow.VolumeTerms(batch);
        for (int p = 0; p < op.Points; p++)
        {
            Lanes drift = (Abs(work.Carriage[p].R) + Abs(work.Carriage[p].S)) * work.Metrics[p].InverseJacobian;
            Lanes spread = coefficients.Diffusivity(batch, species)[p] * Stretch(op.Shape, work.Metrics[p]);
            least = Min(least, (op.Degree + 1) * (op.Degree + 1) * spread - drift);
        }
        return least;
    }

    public void Start(Field state, in Stage stage, IParticipants participants, Watch watch, Tally inflow) =>
        Solver.Evaluate(stage.Time, state, rates ??= space.NewField(work.Variables), stage.Weight);

    public void Survey(Field state, double time, Watch? watch) => coefficients.Update(time, state, watch);

    public void Add(Batch batch)
    {
        ElementOperator op = batch.Operator;
        Lanes* atPoints = op.AtPoints(rates!.Of(batch), work.Values, work.Variables, work.Scratch);
        Lanes* sources = work.Terms + 2 * op.Points * work.Variables;
        for (int i = 0; i < op.Points * work.Variables; i++)
            sources[i] = Fma(work.Metrics[i / work.Variables].Jacobian, atPoints[i], sources[i]);
    }

    /// <summary>
    /// The traces take the values that make the energy least, so no mode decays faster than in an element whose traces are zero.
    /// </summary>
    public Lanes Rate(Batch batch)
    {
        ElementOperator op = batch.Operator;
        Lanes stretch = default, lowest = All(double.MaxValue), perimeter = default, fastest = default;
        for (int p = 0; p < op.Points; p++)
            (stretch, lowest) = (Max(stretch, Stretch(op.Shape, work.Metrics[p])), Min(lowest, coefficients.Height(batch)[p]));
        for (int face = 0; face < op.Faces; face++) perimeter += 2 * space.Faces.OfBatch[batch.Index].Geometry[face].HalfLength;
        Lanes trace = (op.Degree + 1) * (op.Degree + 1) * perimeter / work.Area(op.Rule);
        foreach (int species in diffusing)
        {
            Lanes largest = default;
            for (int p = 0; p < op.Points; p++) largest = Max(largest, coefficients.Diffusivity(batch, species)[p]);
            fastest = Max(fastest, steepest[batch] * stretch * largest + trace * coefficients.Stabilisation(batch, species));
        }
        return fastest / lowest;
    }

    /// <summary>
    /// Bounds the Laplacian by second derivatives along the directions of the reference element's edges, and sums their factors.
    /// </summary>
    static Lanes Stretch(Shape shape, in Metric m)
    {
        Lanes rr = m.R(m.Rx, m.Ry), rs = m.R(m.Sx, m.Sy), ss = m.S(m.Sx, m.Sy);
        return m.InverseJacobian * m.InverseJacobian * shape switch
        {
            Shape.Triangle => Max(rr + rs, default) + Max(ss + rs, default) + Max(-rs, default),
            Shape.Quad => rr + ss + 2 * Abs(rs),
            _ => rr,
        };
    }
}
