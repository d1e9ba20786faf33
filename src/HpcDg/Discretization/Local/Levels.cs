using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Local;

/// <summary>
/// An element of level n takes 2^n steps for each long one, so its share is 2^-n. A level belongs to an element and not to its batch:
/// how elements are sorted into batches and ranks changes the cost, and never the result.
/// </summary>
internal sealed unsafe class Levels
{
    public const int Finest = 12;

    readonly DgSpace space;
    readonly Field published, neighbours;
    readonly Halo.Exchange exchange;
    readonly Lanes* shares, sideShares;
    readonly int* sideSlots;
    readonly byte[] own, near;
    readonly (bool Coarser, bool Finer)[] meets;
    readonly BatchRanking[] moving, seen;

    /// <summary>Collective.</summary>
    public Levels(DgSpace space, FaceLinks links)
    {
        (this.space, Links, published, exchange) = (space, links, links.NewField(1), links.NewExchange(1));
        Batch[] batches = space.Batches, interior = batches[..space.Layout.InteriorBatches], border = batches[space.Layout.InteriorBatches..];
        neighbours = new(space.Arena, batches.Length, ShapeGeometry.MostCorners);
        shares = space.Arena.Allocate<Lanes>(batches.Length);
        sideShares = space.Arena.Allocate<Lanes>(space.Faces.Sides.Length);
        sideSlots = space.Arena.Copy<int>(
            [.. space.Faces.Sides.SelectMany(set => Enumerable.Range(0, Width).Select(lane => links.Slot(set.Side(0, lane), 0)))]);
        (own, near) = (new byte[batches.Length], new byte[batches.Length]);
        meets = new (bool, bool)[batches.Length];
        (moving, seen) = ([new(interior), new(border)], [new(interior), new(border)]);
    }

    public FaceLinks Links { get; }

    /// <summary>The least level whose step is short enough for a state that changes by <paramref name="load"/> stable steps in a long one.</summary>
    public static int For(double load) => load <= 1 ? 0 : Math.Min(Finest, Math.ILogB(Math.BitDecrement(load)) + 1);

    public ref readonly Lanes Share(Batch batch) => ref shares[batch.Index];

    public Lanes ShareOfSide(int index) => sideShares[index];

    /// <summary>The shares across each face. On a boundary it is the element's own.</summary>
    public Lanes* Across(Batch batch) => neighbours.Row(batch.Index);

    public bool MeetsCoarser(Batch batch) => meets[batch.Index].Coarser;

    public bool MeetsFiner(Batch batch) => meets[batch.Index].Finer;

    public ReadOnlySpan<Batch> Moving(int level, bool onBorder) => moving[onBorder ? 1 : 0].From(level);

    public ReadOnlySpan<Batch> Seen(int level, bool onBorder) => seen[onBorder ? 1 : 0].From(level);

    /// <summary>
    /// Collective. Gives each element its level. What is fast in one element may be in the next before the long step is over, so
    /// that one goes at most a level slower.
    /// </summary>
    /// <param name="paces">For each batch, the steps that its elements need in a unit of time.</param>
    public void Assign(Lanes* paces, double step)
    {
        foreach (Batch batch in space.Batches) shares[batch.Index] = ShareFor(paces[batch.Index] * step);
        Publish();
        foreach (Batch batch in space.Batches) shares[batch.Index] = Min(Share(batch), 2 * LeastAcross(batch));
        Publish();

        foreach (Batch batch in space.Batches)
        {
            (Lanes share, Lanes least, Lanes most) = (Share(batch), LeastAcross(batch), Lanes.Zero);
            for (int face = 0; face < batch.Operator.Faces; face++) most = Max(most, Across(batch)[face]);
            (own[batch.Index], near[batch.Index]) = (LevelOf(share), LevelOf(Min(share, least)));
            meets[batch.Index] = (Vector512.GreaterThanAny(most, share), Vector512.LessThanAny(least, share));
        }
        published.Gather(sideSlots, space.Faces.Sides.Length, sideShares);
        foreach (BatchRanking ranking in moving) ranking.Sort(own);
        foreach (BatchRanking ranking in seen) ranking.Sort(near);
    }

    /// <summary>As <see cref="For"/>, by the bits of the exponent.</summary>
    static Lanes ShareFor(Lanes load)
    {
        Vector512<long> below = Min(Max(load, Lanes.One), All(1 << Finest)).AsInt64() - Vector512<long>.One;
        return (Vector512.Create(2045L) - (below >> 52) << 52).AsDouble();
    }

    static byte LevelOf(Lanes share)
    {
        Vector256<double> half = Vector256.MinNative(share.GetLower(), share.GetUpper());
        return (byte)-Math.ILogB(Math.Min(Math.Min(half[0], half[1]), Math.Min(half[2], half[3])));
    }

    Lanes LeastAcross(Batch batch)
    {
        Lanes least = Lanes.One;
        for (int face = 0; face < batch.Operator.Faces; face++) least = Min(least, Across(batch)[face]);
        return least;
    }

    void Publish()
    {
        foreach (Batch batch in space.Batches)
        {
            Lanes* faces = Links.Own(published, batch);
            for (int face = 0; face < batch.Operator.Faces; face++) faces[face * batch.Operator.FaceRule.Count] = Share(batch);
        }
        exchange.Start(published);
        exchange.Finish();
        foreach (Batch batch in space.Batches)
        {
            Lanes* across = Across(batch);
            Links.AcrossFaces(published, batch, across);
            for (int face = 0; face < batch.Operator.Faces; face++) across[face] = IfPositive(across[face], across[face], Share(batch));
        }
    }
}
