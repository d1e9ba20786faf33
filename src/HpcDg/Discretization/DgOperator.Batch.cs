using System.Runtime.CompilerServices;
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
    void Advance(Batch batch, in Stage stage, IParticipants participants, Field? earlier, Field? result)
    {
        (bool isLocal, ElementOperator op) = (participants != everyone, batch.Operator);
        Lanes share = isLocal ? participants.Share(batch) : Lanes.One;
        (work.Step, work.Weight, work.Memory) = (stage.FromRate * share, stage.Weight * share, IfPositive(share, All(stage.FromMemory), default));
        Lanes* written = result is null ? work.Next : result.Of(batch);
        ReducedOperator? reduced = earlier is null ? null : reductions?[batch];
        space.Lookahead?.Fetch(batch, solution.State);
        VolumeTerms(batch, stage.Measures, reduced);
        if (Flows) FaceTerms(batch, reduced);
        Viscosity?.Add(batch);
        Diffusion?.Add(batch);
        if (isLocal) participants.Reconcile(batch, work.Terms + 3 * op.Points * work.Variables);
        Limiter?.Record(batch, stage.Weight);
        if (earlier is null)
        {
            op.Integrate(work.Terms, work.Metrics.First, written, work.Variables, work.Scratch);
            return;
        }

        if (reduced is null) op.Integrate(work.Terms, work.Metrics.First, work.Rates, work.Variables, work.Scratch, ref work.Step);
        else reduced.Integrate(work);
        Lanes* remembered = stage.FromMemory == 0 ? work.Nodal : earlier.Of(batch);
        Shoreline?.Advance(batch, remembered);
        bool finite = reduced is null ? Update(new AllValues(op.Nodes * work.Variables), remembered, written) : Update(reduced.Unknowns, remembered, written);
        reduced?.Completion.Apply(written, written);
        if (!finite || Vector512.LessThanOrEqualAny(work.Shallowest, Lanes.Zero))
            Watch.Inspect(space.Layout.Elements(batch), written, op.Nodes, work.Shallowest);
        Shocks?.Apply(batch, written);
        if (stage.IsLast) filter?.Apply(batch, written);
        Shoreline?.Finish(batch, written);
        if (reduced is null) solution.Truncation?.Apply(batch, written);
        if (result is null) participants.Keep(batch, written);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void VolumeTerms(Batch batch, bool measure, ReducedOperator? reduced = null)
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
        if (measure)
        {
            AddSourcesAndMeasure(batch);
            return;
        }
        if (HasSources) sources.Add(batch);
        if (Flows) pointSources?.Add(batch, work.Weight, measure: false);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    void AddSourcesAndMeasure(Batch batch)
    {
        Lanes sourceRate = HasSources ? sources.AddAndMeasure(batch) : default;
        Lanes waveRate = Flows ? flow.WaveRate(batch) * batch.Operator.Stiffness : default;
        if (Diffusion is not null || Viscosity is not null) waveRate += Max(Diffusion?.Rate(batch) ?? default, Viscosity?.Rate(batch) ?? default);
        if (Flows && pointSources is not null) waveRate += pointSources.Add(batch, work.Weight, measure: true);
        if (Shoreline is not null) waveRate = Shoreline.Raise(waveRate, batch, sides.Fluxes);
        Watch.Measure(space.Layout.Elements(batch), waveRate, sourceRate);
        Watch.Keep(batch.Index, waveRate, sourceRate);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void FaceTerms(Batch batch, ReducedOperator? reduced = null)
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
        stirring?.Add(batch, faces, fluxes);
    }

    /// <summary>Returns whether the new state is finite.</summary>
    bool Update<TValues>(TValues values, Lanes* earlier, Lanes* updated) where TValues : struct, IValues
    {
        Lanes* current = work.Nodal, rates = work.Rates;
        Lanes fromMemory = work.Memory, fromRate = work.Step, notFinite = default;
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
