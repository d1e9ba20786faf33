using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Stages;
using HpcDg.Numerics;
using HpcDg.Parallel;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Adaptivity;

/// <summary>
/// What the state does not show yet. The change that one short step would make, now or at some later time, has high modes wherever there is a
/// jump across a face, or a boundary, a force or an outfall is about to bring something in. Every method is collective.
/// </summary>
internal sealed unsafe class Forecast(DgOperator equations, ModalState state, Spectra spectra)
{
    readonly DgSpace space = equations.Solution.Space;
    readonly Workspace work = equations.Solution.Work;
    readonly Field rates = equations.Space.NewField(equations.State.Variables);

    /// <summary>For each batch, how many elements such as its own a signal crosses in a unit of time.</summary>
    public Lanes[] Paces { get; } = new Lanes[equations.Solution.Space.Batches.Length];

    /// <summary>Forgets the paces of the last interval.</summary>
    public void Begin() => Array.Clear(Paces);

    /// <summary>Raises the paces to those at a time, and returns the fastest.</summary>
    public double MeasurePaces(double time)
    {
        Lanes fastest = default;
        equations.Solution.Flow.SetTime(time);
        foreach (Batch batch in space.Batches)
        {
            // The rate counts each face that is crossed twice, once for either element.
            Lanes pace = equations.Crossings(batch) / 2;
            Paces[batch.Index] = Max(Paces[batch.Index], pace & IsFinite(pace) & Vector512.GreaterThan(spectra.Shallowest(batch), Lanes.Zero));
            fastest = Max(fastest, Paces[batch.Index]);
        }
        Span<double> most = [Enumerable.Range(0, Width).Max(lane => fastest[lane])];
        space.Ranks.Reduce(most, Reduction.Max);
        return most[0];
    }

    /// <summary>Adds to the spectra the changes at some times. Returns the step, which is no more than <paramref name="longest"/>.</summary>
    public double Probe(double[] times, double longest)
    {
        (Terms terms, equations.Terms, equations.Phases.Enclosing) = (equations.Terms, Terms.All, Phase.Adapt);
        double step = longest;
        foreach (double time in times)
        {
            equations.Watch.Reset();
            equations.Measure(time);
            Rates fastest = equations.Watch.Fastest(space.Ranks);
            step = Math.Min(longest, 1 / Math.Max(fastest.Waves, fastest.Sources));
            equations.Evaluate(time, equations.State, rates);
            foreach (Batch batch in space.Batches)
            {
                // Each element gets about the step that its own degree could take, so that the same jump looks the same at any.
                double own = step * Shape.Triangle.Nodes(space.HighestDegree) / Shape.Triangle.Nodes(batch.Operator.Degree);
                state.ModesOfChange(batch, rates.Of(batch), work.Values);
                for (int v = 0; v < work.Variables; v++)
                    spectra.Note(batch, v, state.Maps(batch), work.Values + v, work.Variables, own * spectra.Unit(batch, v));
            }
        }
        (equations.Terms, equations.Phases.Enclosing) = (terms, null);
        return step;
    }
}
