using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Adaptivity;

/// <summary>Some numbers for each element, which spread to its neighbours: each takes the largest around it. Every method is collective.</summary>
internal sealed unsafe class Margins
{
    public const int FewestLayers = 2, MostLayers = 16;

    readonly DgSpace space;
    readonly Neighbours neighbours;
    readonly Halo.Exchange exchange;
    readonly Lanes* around;
    Field present, next;

    public Margins(DgSpace space, int count)
    {
        (this.space, neighbours) = (space, new(space));
        (present, next, exchange) = (neighbours.NewField(count), neighbours.NewField(count), neighbours.NewExchange(count));
        around = space.Arena.Allocate<Lanes>(ShapeGeometry.MostCorners * count);
    }

    public Lanes* Of(Batch batch) => present.Row(batch.Index);

    /// <summary>Makes the numbers of other ranks known to <see cref="Around"/>.</summary>
    public void Share()
    {
        exchange.Start(present);
        exchange.Finish();
    }

    /// <summary>The numbers across a batch's faces, as [face][number]. It is not collective.</summary>
    public Lanes* Around(Batch batch)
    {
        neighbours.Across(present, batch, around);
        return around;
    }

    /// <summary>
    /// Spreads the numbers as far as a signal goes in an interval. Each element takes part in as many of the rounds, the first and the last among
    /// them, as it is crossed times; so a margin is wide in metres, and not in elements.
    /// </summary>
    /// <param name="nearOnly">How many of the last numbers go to the nearest neighbours alone.</param>
    public void Spread(Lanes[] paces, double fastest, double interval, int nearOnly)
    {
        int rounds = (int)Layers(All(fastest * interval))[0], count = present.Variables;
        for (int round = 0; round < rounds; round++)
        {
            Share();
            foreach (Batch batch in space.Batches)
            {
                Lanes turns = Layers(paces[batch.Index] * interval) - Lanes.One;
                Lanes takesPart = Vector512.GreaterThan(Vector512.Floor(turns * round / (rounds - 1)), Vector512.Floor(turns * (round - 1) / (rounds - 1)));
                Lanes* own = Of(batch), across = Around(batch), raised = next.Row(batch.Index);
                for (int k = 0; k < count; k++)
                {
                    raised[k] = own[k];
                    for (int face = 0; face < batch.Operator.Faces && (round == 0 || k < count - nearOnly); face++)
                        raised[k] = Max(raised[k], takesPart & across[face * count + k]);
                }
            }
            (present, next) = (next, present);
        }
    }

    static Lanes Layers(Lanes crossed) => Min(Max(Vector512.Ceiling(crossed - All(1e-6)), All(FewestLayers)), All(MostLayers));
}
