using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Stages;

namespace HpcDg.Discretization.Spectral;

/// <summary>The fluxes of an equation, inside the elements and through the boundaries. They know nothing of shared nodes or of ranks.</summary>
internal unsafe interface IElementTerms
{
    /// <summary>How much of each variable has come in through the boundaries.</summary>
    Tally Inflow { get; }

    void SetTime(double time);

    /// <summary>Writes [node][variable]: the amount that a batch gives to each node in unit time.</summary>
    /// <param name="weight">The time for which it counts in the budgets.</param>
    void Shares(ElementBatch batch, Field state, Terms terms, double weight, Lanes* shares);

    /// <summary>How fast the fluxes can change the state, on the scale of an explicit scheme's wave limit.</summary>
    Lanes WaveRate(ElementBatch batch, Field state, Terms terms);

    /// <summary>Looks for coefficients that make no sense.</summary>
    void Inspect(ElementBatch batch);
}
