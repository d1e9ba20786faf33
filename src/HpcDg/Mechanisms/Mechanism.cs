using HpcDg.Formulas;
using HpcDg.Messages;
using HpcDg.Physics;

namespace HpcDg.Mechanisms;

/// <summary>A mechanism as its KPP files give it. The variables in its rate constants are keys of <paramref name="References"/>.</summary>
/// <param name="Factor">CFACTOR, which turns initial values into the concentrations that the rate constants expect.</param>
/// <param name="InlineFunctions">The functions that inline code defines, which may differ from KPP's own of the same name.</param>
internal sealed record Mechanism(
    IReadOnlyList<DeclaredSpecies> Species,
    IReadOnlyList<Reaction> Reactions,
    double Factor,
    IReadOnlyDictionary<string, Reference> References,
    IReadOnlySet<string> InlineFunctions,
    IReadOnlyList<string> Notes)
{
    public const int MostSpecies = 6000, MostReactions = 20_000;

    /// <summary>All that decides the results, without comments, spacing, labels and the way that it is split into files.</summary>
    public IEnumerable<string> Content =>
    [
        $"{Factor}",
        .. Species.Select(species => $"{species.Name} {species.IsFixed} {species.Initial}"),
        .. Reactions.Select(reaction => $"{string.Concat(reaction.Reactants)}={string.Concat(reaction.Products)}:{reaction.Constant.Fingerprint}"),
    ];
}

/// <param name="Initial">Null where it takes inline code.</param>
/// <param name="Where">Of its own initial value if it has one, and else of its declaration.</param>
internal sealed record DeclaredSpecies(string Name, bool IsFixed, double? Initial, SourceLine Where);

/// <summary>A name, a call or an element of an array in a rate, with the place where it is first used.</summary>
/// <param name="Text">As written, without spaces.</param>
/// <param name="Arguments">Null for a plain name.</param>
internal sealed record Reference(string Text, string Name, Expr[]? Arguments, SourceLine Where);
