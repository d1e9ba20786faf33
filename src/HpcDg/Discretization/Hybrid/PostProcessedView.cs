using HpcDg.Discretization.Batches;
using HpcDg.Formulas;
using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Physics;

namespace HpcDg.Discretization.Hybrid;

/// <summary>
/// A solution as users see it, with the species that diffuse one degree higher. A batch is post-processed when it is first sampled,
/// so a few stations cost little. Until the first <see cref="Refresh"/> it shows the state as it is.
/// </summary>
internal sealed unsafe class PostProcessedView : IView, IDisposable
{
    readonly DgSolution raw, finer;
    readonly HybridDiffusion scheme;
    readonly PostProcessor processor;
    readonly int[] species;
    readonly bool[] isCurrent;
    bool hasTraces;

    /// <summary>Collective.</summary>
    public PostProcessedView(DgSolution raw, Problem problem, HybridDiffusion scheme)
    {
        (this.raw, this.scheme, isCurrent) = (raw, scheme, new bool[raw.Space.Batches.Length]);
        species = [.. problem.Diffusing];
        finer = new(
            new(Mesh, Degree, Integration.Quadrature, Form.Weak, raw.Space.Ranks),
            new(new VelocityMotion(0, 0), [.. species.Select(index => new Species(problem.Species[index].Name, 0, 0))], []),
            time: 0);
        processor = new(raw, finer);
    }

    public MeshPart Mesh => raw.Mesh;

    public IReadOnlyList<string> Fields => raw.Fields;

    public IReadOnlyList<string> Backdrop => raw.Backdrop;

    public int Degree(int element) => PostProcessor.Raised(raw.Degree(element));

    /// <summary>Collective. Call it whenever the state has changed, before sampling.</summary>
    public void Refresh(double time)
    {
        scheme.Solver.FindTraces(time, raw.State, mayReuse: true);
        Array.Clear(isCurrent);
        hasTraces = true;
    }

    public Sampler SampleAt(Shape shape, int degree, IReadOnlyList<ReferencePoint> points)
    {
        (Sampler plain, Sampler better) = (raw.SampleAt(shape, Math.Max(degree - 1, 0), points), finer.SampleAt(shape, degree, points));
        (double[] improved, int width) = (new double[points.Count * species.Length], Fields.Count + Backdrop.Count);
        return (element, values) =>
        {
            plain(element, values);
            if (!hasTraces) return;
            Process(raw.Space.Layout.BatchOf(element));
            better(element, improved);
            for (int i = 0; i < improved.Length; i++) values[i / species.Length * width + Variable(i % species.Length)] = improved[i];
        };
    }

    /// <summary>Collective, after <see cref="Refresh"/>. Replaces the statistics of the species that it improves.</summary>
    public void Improve(FieldStatistics[] statistics, IReadOnlyList<Expr?> exact, double time)
    {
        foreach (Batch batch in raw.Space.Batches) Process(batch);
        FieldStatistics[] improved = FieldStatistics.Of(finer, [.. species.Select((_, k) => exact[Variable(k)])], time);
        foreach ((int k, FieldStatistics better) in improved.Index())
            statistics[Variable(k)] = better with { UnprocessedError = statistics[Variable(k)].Error };
    }

    public void Dispose() => finer.Space.Dispose();

    int Variable(int shown) => raw.Flow.Variables + species[shown];

    void Process(Batch batch)
    {
        if (isCurrent[batch.Index]) return;
        isCurrent[batch.Index] = true;
        processor.Load(batch);
        foreach (HybridGroup group in scheme.Solver.Groups)
        {
            group.Enter(batch, group.Traces);
            for (int k = 0; k < group.Count; k++)
            {
                if (Array.IndexOf(species, group.Species[k]) is not (>= 0 and int shown)) continue;
                Lanes* concentration = group.Concentrations(batch) + k * batch.Operator.Nodes;
                Lanes* gradient =
                    scheme.Solver.Transport.Gradient(group.Species[k], concentration, group.Modes + k * batch.Operator.FacePoints);
                processor.Improve(batch, concentration, gradient, scheme.Gains(batch, group.Species[k]), shown);
            }
        }
    }
}
