using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Stages;

namespace HpcDg.Discretization.Local;

/// <summary>The elements at or above one level, as the participants of a sweep.</summary>
internal sealed unsafe class Due(Levels levels, Strides strides, Refluxing refluxing) : IParticipants
{
    Turn turn;
    int level;

    /// <summary>Collective. Makes ready for a sweep of the elements from one level up.</summary>
    public void Select(Turn next, int from)
    {
        (turn, level) = (next, from);
        if (turn.IsLast) refluxing.StartExchange();
    }

    public ReadOnlySpan<Batch> Moving(bool onBorder) => levels.Moving(level, onBorder);

    public ReadOnlySpan<Batch> Seen(bool onBorder) => levels.Seen(level, onBorder);

    public Lanes Share(Batch batch) => levels.Share(batch) & turn.Moves(levels.Share(batch));

    public Lanes ShareOfSide(int index) => levels.ShareOfSide(index) & turn.Moves(levels.ShareOfSide(index));

    public void Reconcile(Batch batch, Lanes* fluxes) => refluxing.Reconcile(batch, turn, fluxes);

    public void Keep(Batch batch, Lanes* next) => strides.Keep(batch, turn, next);

    public void FinishExchange()
    {
        if (turn.IsLast) refluxing.FinishExchange();
    }
}
