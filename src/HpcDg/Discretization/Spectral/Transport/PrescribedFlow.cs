using System.Diagnostics;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Potential;
using HpcDg.Formulas;
using HpcDg.Numerics;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Spectral.Transport;

/// <summary>
/// A flow that the case gives. Most are a sum of a few patterns in space, each with a strength that follows the time, and those patterns
/// are worked out once. Any other is sampled at every stage. With water, none is given.
/// </summary>
internal sealed unsafe class PrescribedFlow
{
    const int MostPatterns = 16;

    readonly SpectralSpace space;
    readonly int length;
    readonly Field[] patterns = [];
    readonly PointFunction? strength;
    readonly IFlowSampler? live;
    readonly FlowCorrection correction;
    readonly Lanes* present, strengths;

    /// <summary>Collective.</summary>
    public PrescribedFlow(Motion motion, SpectralSpace space)
    {
        (this.space, length, correction) = (space, CarryingFlow.Length(space.Element), new(space.Element, space.Arena));
        present = space.Arena.Allocate<Lanes>(length + MostPatterns);
        strengths = present + length;
        if (motion is WaterMotion) return;
        using var room = new Arena();
        if (motion is PotentialMotion potential)
        {
            patterns = [Tabulate(new StreamSampler(new PotentialFlow(potential, space.Mesh, space.HighestDegree, space.Ranks), space, room))];
            return;
        }

        Expr[] formulas = motion switch
        {
            VelocityMotion velocity => ((Expr[])[velocity.U, velocity.V, velocity.W])[..space.Element.Dimension],
            StreamfunctionMotion stream => [stream.Streamfunction],
            _ => throw new UnreachableException(),
        };
        IFlowSampler Sampler(Expr[] parts, Arena arena) =>
            motion is VelocityMotion ? new VelocitySampler(parts, space, arena) : new StreamSampler(parts[0], space, arena);

        if (Patterns(formulas) is not { } terms)
        {
            live = Sampler(formulas, space.Arena);
            return;
        }
        patterns = [.. terms.Select(term => Tabulate(Sampler(term.Places, room)))];
        if (terms.Any(term => term.Time.Constant != 1)) strength = new([.. terms.Select(term => term.Time)], [], []);
    }

    public bool IsSteady => live is null && strength is null;

    public bool IsStill => live is null && patterns.Length == 0;

    public void SetTime(double time)
    {
        live?.SetTime(time);
        strength?.SetTime(time);
        strength?.Evaluate(null, null, 1, strengths);
    }

    /// <summary>It holds until the next call.</summary>
    public CarryingFlow Of(ElementBatch batch)
    {
        if (live is not null) return Sample(live, batch, present);
        if (strength is null) return new(patterns[0].Row(batch.Index), space.Element);
        Lanes* sum = present;
        for (int k = 0; k < patterns.Length; k++)
        {
            Lanes* pattern = patterns[k].Row(batch.Index);
            Lanes factor = strengths[k];
            if (k == 0) for (nint i = 0; i < length; i++) sum[i] = factor * pattern[i];
            else for (nint i = 0; i < length; i++) sum[i] = Fma(factor, pattern[i], sum[i]);
        }
        return new(sum, space.Element);
    }

    /// <summary>Each distinct strength, with its shape in each formula. Null if there are too many, or if a shape itself changes.</summary>
    static (Expr Time, Expr[] Places)[]? Patterns(Expr[] formulas)
    {
        OrderedDictionary<Expr, Expr[]> patterns = [];
        foreach ((int k, Expr formula) in formulas.Index().Where(formula => !formula.Item.IsZero))
        {
            foreach ((Expr shape, Expr factor) in formula.VariesInTime ? formula.SeparateTerms() : new() { [formula] = 1 })
            {
                if (shape.VariesInTime) return null;
                (Expr scale, Expr time) = Scaled(factor);
                patterns.TryAdd(time, [.. formulas.Select(_ => (Expr)0)]);
                patterns[time][k] += scale * shape;
            }
        }
        return patterns.Count > MostPatterns ? null : [.. patterns.Select(pattern => (pattern.Key, pattern.Value))];
    }

    /// <summary>Parts a number from a function of time, so that its multiples share a pattern.</summary>
    static (Expr Scale, Expr Time) Scaled(Expr time)
    {
        for (Expr scale = 1; ;)
        {
            if (time.Constant is not null) return (scale * time, 1);
            if (time.Operation == Operation.Negate) (scale, time) = (-scale, time.Operands[0]);
            else if (time is { Operation: Operation.Multiply, Operands: [{ Constant: not null } left, var rest] }) (scale, time) = (scale * left, rest);
            else if (time is { Operation: Operation.Multiply, Operands: [var other, { Constant: not null } right] }) (scale, time) = (scale * right, other);
            else return (scale, time);
        }
    }

    Field Tabulate(IFlowSampler sampler)
    {
        var pattern = new Field(space.Arena, space.Batches.Length, length);
        foreach (ElementBatch batch in space.Batches) Sample(sampler, batch, pattern.Row(batch.Index));
        return pattern;
    }

    CarryingFlow Sample(IFlowSampler sampler, ElementBatch batch, Lanes* room)
    {
        var flow = new CarryingFlow(room, space.Element);
        sampler.Sample(batch, flow);
        correction.Apply(flow);
        return flow;
    }
}
