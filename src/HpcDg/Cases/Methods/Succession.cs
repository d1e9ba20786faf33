using HpcDg.Cases.Adapting;

namespace HpcDg.Cases.Methods;

/// <summary>What a wiring in mid-course takes from the one before it.</summary>
/// <param name="LaysInitialState">If not, its state is zero until the transfer.</param>
internal sealed record Succession(MethodWiring Earlier, Rewiring Rewiring, bool LaysInitialState);
