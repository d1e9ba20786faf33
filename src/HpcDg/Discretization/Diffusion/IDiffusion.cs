using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Stages;

namespace HpcDg.Discretization.Diffusion;

/// <summary>What a stage needs of a diffusion scheme.</summary>
internal interface IDiffusion
{
    /// <summary>Collective. Makes <see cref="Add"/> ready for interior batches, and after <see cref="Finish"/> for the rest.</summary>
    void Start(Field state, in Stage stage, IParticipants participants, Watch watch, Tally inflow);

    void Finish()
    {
    }

    /// <summary>Collective. Makes <see cref="Rate"/> ready outside a stage. A watch, if given, hears of any bad diffusivity.</summary>
    void Survey(Field state, double time, Watch? watch);

    /// <summary>Adds to the current batch's terms.</summary>
    void Add(Batch batch);

    /// <summary>An upper estimate of the fastest decay in each element of the current batch.</summary>
    Lanes Rate(Batch batch);
}
