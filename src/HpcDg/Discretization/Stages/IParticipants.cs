using HpcDg.Discretization.Batches;

namespace HpcDg.Discretization.Stages;

/// <summary>The elements that take part in a sweep. Batches come in two lists: the interior ones, and those that touch another rank.</summary>
internal unsafe interface IParticipants
{
    /// <summary>The batches in which some element moves.</summary>
    ReadOnlySpan<Batch> Moving(bool onBorder);

    /// <summary>The batches in which some element moves or borders on one that does.</summary>
    ReadOnlySpan<Batch> Seen(bool onBorder);

    /// <summary>Each element's own step as a share of the stage's: zero if it does not move.</summary>
    Lanes Share(Batch batch);

    /// <summary>The same for the elements behind one of <see cref="FaceMap.Sides"/>.</summary>
    Lanes ShareOfSide(int index);

    /// <summary>Has the last word on a batch's face fluxes.</summary>
    void Reconcile(Batch batch, Lanes* fluxes);

    /// <summary>Takes over a batch's next state, where the sweep has no field to write it in.</summary>
    void Keep(Batch batch, Lanes* next);

    /// <summary>Waits for whatever <see cref="Reconcile"/> needs of other ranks.</summary>
    void FinishExchange();
}

/// <summary>All elements, at one pace.</summary>
internal sealed unsafe class Everyone(BatchLayout layout) : IParticipants
{
    public ReadOnlySpan<Batch> Moving(bool onBorder) => layout.Batches.AsSpan(onBorder ? layout.InteriorBatches.. : ..layout.InteriorBatches);

    public ReadOnlySpan<Batch> Seen(bool onBorder) => Moving(onBorder);

    public Lanes Share(Batch batch) => Lanes.One;

    public Lanes ShareOfSide(int index) => Lanes.One;

    public void Reconcile(Batch batch, Lanes* fluxes)
    {
    }

    public void Keep(Batch batch, Lanes* next)
    {
    }

    public void FinishExchange()
    {
    }
}
