using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Elements;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Drying;

/// <summary>The bed of one batch at the points of its <see cref="SoundingRule"/>, and so how much water stands below any level.</summary>
internal sealed unsafe class Soundings
{
    readonly DgSpace space;
    readonly Field bed;
    readonly PerOperator<SoundingRule> rules;
    readonly Metric* metrics;
    readonly Lanes* scratch;

    /// <summary>For batches that meet another degree: the points of each face's mortar, or 0.</summary>
    readonly Lanes[]?[] mortars;

    Batch? loaded;

    public Soundings(Field bed, DgSpace space)
    {
        (this.bed, this.space, mortars) = (bed, space, new Lanes[]?[space.Batches.Length]);
        HashSet<(ElementOperator Operator, int Count)> met = [];
        foreach (SideBatch set in space.Faces.Sides.Where(set => set.Mortar.Kind.Boundary < 0))
        {
            foreach ((int element, int face) in Enumerable.Range(0, set.Count).Select(lane => set.Side(0, lane)))
            {
                Batch batch = space.Layout.BatchOf(element);
                Lanes[] counts = mortars[batch.Index] ??= new Lanes[batch.Operator.Faces];
                counts[face] = Where(space.Layout.LanesOf(element), All(set.Points), counts[face]);
                met.Add((batch.Operator, set.Points));
            }
        }
        rules = new(space.Layout, op =>
        {
            int[] counts = [.. met.Where(pair => pair.Operator == op).Select(pair => pair.Count).Order()];
            return op.Derived(counts.Sum(count => 1 << count), op => new SoundingRule(op, counts.Select(count => LineRule.Gauss(count))));
        });
        MostPoints = space.Batches.Select(batch => rules[batch].Points.Length).DefaultIfEmpty().Max();
        metrics = space.Arena.Allocate<Metric>(MostPoints);
        scratch = NewBlock();
        Depths = NewBlock();
        Weights = NewBlock();
        NodeWeights = NewBlock();
    }

    public int MostPoints { get; }

    /// <summary>Of the batch last loaded, as is all that follows.</summary>
    public SoundingRule Rule => rules[loaded!];

    public Lanes* Depths { get; }

    /// <summary>The area that each point stands for.</summary>
    public Lanes* Weights { get; }

    /// <summary>What integrates a polynomial from its nodal values.</summary>
    public Lanes* NodeWeights { get; }

    public Lanes Area { get; private set; }

    /// <summary>The area that each face stands for.</summary>
    public Lanes FaceArea { get; private set; }

    /// <summary>The greatest depth that has a weight.</summary>
    public Lanes Bottom { get; private set; }

    /// <summary>The least depth of all.</summary>
    public Lanes Top { get; private set; }

    public Lanes* NodalDepths => bed.Of(loaded!);

    public SoundingRule RuleOf(Batch batch) => rules[batch];

    /// <summary>Room for some values at each point.</summary>
    public Lanes* NewBlock(int values = 1) => space.Arena.Allocate<Lanes>((long)MostPoints * values);

    public void Load(Batch batch)
    {
        if (ReferenceEquals(batch, loaded)) return;
        loaded = batch;
        Weigh(batch, rules[batch]);
        Sample(NodalDepths, Depths);
        (Lanes bottom, Lanes top, SoundingRule rule) = (Depths[0], Depths[0], Rule);
        for (int p = 1; p < rule.Weighted; p++) bottom = Max(bottom, Depths[p]);
        for (int p = 1; p < rule.Points.Length; p++) top = Min(top, Depths[p]);
        (Bottom, Top) = (bottom, top);
    }

    /// <summary>From one variable at the nodes to the points.</summary>
    public void Sample(Lanes* nodal, Lanes* values)
    {
        Rule.Sample(nodal, values, scratch);
        HideUnused(values, 1);
    }

    /// <summary>Gives the points of the rules that a face does not use the values of the first point, so that they change no extreme.</summary>
    public void HideUnused(Lanes* values, int width)
    {
        SoundingRule rule = Rule;
        for (int i = rule.Inside.Points * width; rule.FaceRules.Length > 1 && i < rule.Weighted * width; i++)
            values[i] = IfPositive(Weights[i / width], values[i], values[i % width]);
    }

    public Lanes Integral(Lanes* nodal, int stride)
    {
        Lanes sum = default;
        for (int n = 0, nodes = loaded!.Operator.Nodes; n < nodes; n++) sum = Fma(NodeWeights[n], nodal[n * stride], sum);
        return sum;
    }

    /// <summary>The sum over the nodes of the square of the signed height at a level.</summary>
    public Lanes Squares(Lanes level)
    {
        Lanes sum = default;
        for (int n = 0, nodes = loaded!.Operator.Nodes; n < nodes; n++) sum = Fma(level + NodalDepths[n], level + NodalDepths[n], sum);
        return sum;
    }

    /// <summary>The water below a level, and the area that it covers. Below the bottom the volume goes on falling, as a debt.</summary>
    public (Lanes Volume, Lanes Covered) Below(Lanes level)
    {
        Lanes volume = Area * Min(Lanes.Zero, level + Bottom), covered = default;
        for (int p = 0, count = Rule.Weighted; p < count; p++)
        {
            Lanes height = level + Depths[p], weight = IfPositive(height, Weights[p], default);
            (volume, covered) = (Fma(weight, height, volume), covered + weight);
        }
        return (volume, covered);
    }

    /// <summary>The inverse of <see cref="Below"/>. That is convex and piecewise linear, so Newton's method from above ends on the answer.</summary>
    public Lanes LevelOf(Lanes volume)
    {
        Lanes seeking = Vector512.GreaterThan(volume, Lanes.Zero), before = All(double.MaxValue);
        Lanes level = Where(seeking, volume - Integral(NodalDepths, 1), volume) / Area - Vector512.AndNot(Bottom, seeking);
        while (Any(seeking))
        {
            (Lanes held, Lanes covered) = Below(level);
            seeking &= Vector512.GreaterThan(covered, Lanes.Zero);
            level = Where(seeking, level + (volume - held) / covered, level);
            (seeking, before) = (seeking & Vector512.LessThan(covered, before), covered);
        }
        return level;
    }

    void Weigh(Batch batch, SoundingRule rule)
    {
        Cubature inside = rule.Inside.Rule;
        Metrics at = space.Geometry.MetricsAt(batch, inside.Points, metrics);
        (Lanes area, Lanes least, int next) = (default, at[0].Jacobian, inside.Points.Length);
        for (int p = 0; p < next; p++)
        {
            Weights[p] = inside.Weights[p] * at[p].Jacobian;
            (area, least) = (area + Weights[p], Min(least, at[p].Jacobian));
        }
        rule.ToNodeWeights(Weights, NodeWeights);
        for (int p = 0; p < next; p++) Weights[p] -= rule.Loans[p] * least;
        (Area, FaceArea) = (area, rule.FaceWeight * least);

        for (int k = 0; k < rule.FaceRules.Length; k++)
        {
            LineRule along = rule.FaceRules[k];
            for (int face = 0; face < batch.Operator.Faces; face++)
            {
                Lanes used = Vector512.Equals(mortars[batch.Index]?[face] ?? default, All(k == 0 ? 0 : along.Count));
                for (int p = 0; p < along.Count; p++) Weights[next++] = used & SoundingRule.ShareOf(along, p) * FaceArea;
            }
        }
    }
}
