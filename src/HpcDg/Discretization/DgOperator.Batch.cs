using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Elements;
using HpcDg.Discretization.FiniteVolumes;
using HpcDg.Discretization.LowerOrders;
using HpcDg.Discretization.Stages;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization;

/// <summary>What a stage does to one batch while it is in cache.</summary>
internal sealed unsafe partial class DgOperator
{
    void Advance(Batch batch, in Stage stage, IParticipants participants, Field? earlier, Field result)
    {
        bool isLocal = participants != everyone;
        Lanes share = isLocal ? participants.Share(batch) : Lanes.One, step = stage.FromRate * share;
        Lanes* written = result.Of(batch);
        ReducedOperator? reduced = earlier is null ? null : reductions?[batch];
        space.Lookahead.Fetch(batch, solution.State);
        VolumeTerms(batch, stage.Weight * share, step, stage.Measures, reduced);
        if (Flows) FaceTerms(batch, step, reduced);
        Viscosity?.Add(batch);
        Diffusion?.Add(batch);
        if (isLocal) participants.Reconcile(batch, work.Terms + 3 * batch.Operator.Points * work.Variables);
        Limiter?.Record(batch, stage.Weight);
        if (reduced is not null) reduced.Integration.Apply(work.Terms, work.Rates);
        else batch.Operator.Integrate(work.Terms, work.Metrics.First, earlier is null ? written : work.Rates, work.Variables, work.Scratch);
        if (earlier is null) return;

        Lanes fromMemory = IfPositive(share, All(stage.FromMemory), default);
        Lanes* remembered = stage.FromMemory == 0 ? work.Nodal : earlier.Of(batch);
        Shoreline?.Advance(batch, remembered, fromMemory, step);
        bool finite = reduced is null
            ? Update(new AllValues(batch.Operator.Nodes * work.Variables), fromMemory, step, remembered, written)
            : Update(reduced.Unknowns, fromMemory, step * work.Metrics[0].InverseJacobian, remembered, written);
        reduced?.Completion.Apply(written, written);
        if (!finite || Vector512.LessThanOrEqualAny(work.Shallowest, Lanes.Zero))
            Watch.Inspect(space.Layout.Elements(batch), written, batch.Operator.Nodes, work.Shallowest);
        Shocks?.Apply(batch, written);
        if (stage.IsLast) filter?.Apply(batch, written);
        Shoreline?.Finish(batch, written);
        if (reduced is null) solution.Truncation?.Apply(batch, written);
    }

    void VolumeTerms(Batch batch, Lanes weight, Lanes step, bool measure, ReducedOperator? reduced = null)
    {
        ElementOperator op = batch.Operator;
        work.Load(batch, solution.State, reduced?.Interpolation);
        Shoreline?.Prepare(batch, flow);
        // The fluxes inside a finite volume move nothing, and matter only for its rate.
        if (Flows && (Reconstruction is null || measure))
        {
            flow.VolumeTerms(batch);
            tracers.InVolume(op.Points);
        }
        else
        {
            new Span<Lanes>(work.Terms, (3 * op.Points + op.FacePoints) * work.Variables).Clear();
        }
        Lanes sourceRate = (Terms & Terms.Sources) != 0 ? sources.Add(batch, weight, step, measure) : default;
        Lanes pouring = Flows && pointSources is not null ? pointSources.Add(batch, weight, measure) : default;
        if (!measure) return;
        Lanes waveRate = (Flows ? flow.WaveRate(batch) : default) * op.Stiffness + Max(Diffusion?.Rate(batch) ?? default, Viscosity?.Rate(batch) ?? default);
        waveRate += pouring;
        waveRate = Shoreline?.Raise(waveRate, batch, sides.Fluxes) ?? waveRate;
        Watch.Measure(space.Layout.Elements(batch), waveRate, sourceRate);
        Watch.Keep(batch.Index, waveRate, sourceRate);
    }

    void FaceTerms(Batch batch, Lanes step, ReducedOperator? reduced = null)
    {
        ElementOperator op = batch.Operator;
        BatchFaces faces = space.Faces.OfBatch[batch.Index];
        Lanes* fluxes = work.Terms + 3 * op.Points * work.Variables;
        if (reduced is not null) reduced.Trace(batch, faces, solution.State, work);
        else if (Reconstruction is null) faces.Trace(solution.State, work.Inner, work.Outer, work.Scratch);
        else Reconstruction.Trace(batch, work.Inner, work.Outer);
        flow.FaceFluxes(faces, fluxes);
        tracers.OnFaces(faces, fluxes);
        faces.Patch(sides.Fluxes, fluxes);
        sides.Curl?.Restore(faces, fluxes);
        Shocks?.Detect(batch, faces, fluxes);
        stirring?.Add(batch, faces, fluxes, step);
    }

    /// <summary>Returns whether the new state is finite.</summary>
    bool Update<TValues>(TValues values, Lanes fromMemory, Lanes fromRate, Lanes* earlier, Lanes* updated) where TValues : struct, IValues
    {
        Lanes* current = work.Nodal, rates = work.Rates;
        Lanes notFinite = default;
        for (nint k = 0, count = values.Count; k < count; k++)
        {
            nint i = values[k];
            // The state is wanted soonest, by the neighbours that come before it.
            PrefetchAfter(current + i, distance: 512);
            PrefetchAfter(updated + i);
            Lanes value = current[i] + Fma(fromRate, rates[i], fromMemory * (current[i] - earlier[i]));
            updated[i] = Flushed(value);
            notFinite |= value - value;
        }
        return notFinite.AsInt64() == Vector512<long>.Zero;
    }
}
