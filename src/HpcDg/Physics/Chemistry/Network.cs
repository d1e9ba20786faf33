using HpcDg.Formulas;

namespace HpcDg.Physics.Chemistry;

/// <summary>A rate, and what it adds to each of some species for each unit of itself.</summary>
internal sealed record Process(string Label, Expr Rate, (int Species, double Change)[] Changes);

/// <summary>The reactions and sources at a point, as rates that the species share.</summary>
internal sealed class Network
{
    readonly Dictionary<string, int> indices;

    /// <param name="sources">One for each species.</param>
    public Network(IReadOnlyList<string> species, IReadOnlyList<Reaction> reactions, IReadOnlyList<Expr> sources)
    {
        (Species, indices) = (species, species.Index().ToDictionary(entry => entry.Item, entry => entry.Index));
        SourceTerms = [.. SharedTerms(sources).Where(Acts)];
        Processes = [.. reactions.Select(AsProcess).Where(Acts), .. SourceTerms];
        (Reactions, Channels) = (reactions, [.. Processes.GroupBy(Direction).Select(Together).Where(Acts)]);
        Surroundings =
        [
            .. Processes.SelectMany(process => process.Rate.Variables).Distinct()
                .Where(name => name != PointFunction.Time && !indices.ContainsKey(name)).Order(StringComparer.Ordinal),
        ];
    }

    public IReadOnlyList<string> Species { get; }

    public IReadOnlyList<Reaction> Reactions { get; }

    /// <summary>Those that are known never to be negative but by the errors of transport.</summary>
    public IReadOnlySet<string> Concentrations { get; init; } = new HashSet<string>();

    public Process[] SourceTerms { get; }

    /// <summary>The reactions, and then the terms of the sources.</summary>
    public Process[] Processes { get; }

    /// <summary>
    /// The processes, with each and its reverse as one. Near a fast equilibrium their difference is then taken before a slow rate is
    /// added, whose digits it would otherwise drown.
    /// </summary>
    public Process[] Channels { get; }

    /// <summary>What else the rates depend on, but for time: place, and the state of the water.</summary>
    public string[] Surroundings { get; }

    /// <summary>The species that a formula depends on.</summary>
    public IEnumerable<int> Inputs(Expr formula) => formula.Variables.Where(indices.ContainsKey).Select(name => indices[name]).Order();

    public int IndexOf(string species) => indices[species];

    public IEnumerable<int> Participants(Reaction reaction) => reaction.Reactants.Concat(reaction.Products).Select(term => indices[term.Species]);

    public bool IsLinear(Reaction reaction) => reaction.Reactants is [] or [(_, 1)] && !Inputs(reaction.Constant).Any();

    public bool IsLinear(Process process) => !Inputs(process.Rate).Any(species => Inputs(process.Rate.Derivative(Species[species])).Any());

    static string Direction(Process process) =>
        string.Join(' ', process.Changes.Select(term => $"{term.Species}:{term.Change * Math.Sign(process.Changes[0].Change)}"));

    static Process Together(IEnumerable<Process> parallel) => parallel.Aggregate((sum, next) =>
        sum with { Rate = next.Changes[0].Change == sum.Changes[0].Change ? sum.Rate + next.Rate : sum.Rate - next.Rate });

    static bool Acts(Process process) => !process.Rate.IsZero && process.Changes.Length > 0;

    static (int, double)[] Net(IEnumerable<(int Species, double Change)> changes) =>
        [.. changes.GroupBy(term => term.Species, (species, terms) => (species, Net: terms.Sum(term => term.Change))).Where(sum => sum.Net != 0).Order()];

    Process AsProcess(Reaction reaction) => new(reaction.Text, Kinetics.Rate(reaction), Net(
    [
        .. reaction.Reactants.Select(term => (indices[term.Species], -term.Coefficient)),
        .. reaction.Products.Select(term => (indices[term.Species], term.Coefficient)),
    ]));

    /// <summary>A term that one source loses and another gains is one process, so that what they conserve shows in the changes.</summary>
    IEnumerable<Process> SharedTerms(IReadOnlyList<Expr> sources) => sources
        .SelectMany((source, species) => Terms(source).Select(term => (term.Rate, Change: (species, term.Sign))))
        .GroupBy(term => term.Rate, term => term.Change, (rate, changes) =>
            new Process($"the source of {Species[changes.First().species]}", rate, Net(changes)));

    static IEnumerable<(Expr Rate, double Sign)> Terms(Expr source)
    {
        Dictionary<Expr, double> signs = new() { [source] = 1 };
        foreach (Expr node in Enumerable.Reverse(Expr.InOrder([source], node => Parts(node).Length == 0)))
        {
            (Expr Part, double Sign)[] parts = Parts(node);
            foreach ((Expr part, double sign) in parts) signs[part] = signs.GetValueOrDefault(part) + sign * signs[node];
            if (parts.Length == 0) yield return (node, signs[node]);
        }

        static (Expr, double)[] Parts(Expr node) => node.Operation switch
        {
            Operation.Add => [(node.Operands[0], 1), (node.Operands[1], 1)],
            Operation.Subtract => [(node.Operands[0], 1), (node.Operands[1], -1)],
            Operation.Negate => [(node.Operands[0], -1)],
            _ => [],
        };
    }
}
