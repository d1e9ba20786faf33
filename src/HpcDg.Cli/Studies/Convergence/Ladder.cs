using HpcDg.Cases;
using HpcDg.Discretization;
using HpcDg.Messages;
using HpcDg.Time;

namespace HpcDg.Cli.Studies.Convergence;

/// <summary>Chooses the runs of a study, and sets each up once, so that bad input is found before the first step of any.</summary>
internal sealed class Ladder
{
    const int MostDefaultLevels = 4;

    /// <summary>The <see cref="Rung.Work"/> of a study that chooses its own levels: about half a minute on one core.</summary>
    const double DefaultWork = 1e9;

    readonly CaseVariants cases;
    readonly List<Rung> rungs = [];
    readonly double givenStableStep;

    /// <summary>Collective.</summary>
    public Ladder(CaseVariants cases, Sweep sweep)
    {
        (this.cases, SweepsTime) = (cases, sweep.Steps is not null);
        int givenOrder;
        using (var given = new Simulation(cases.Given, cases.Ranks, Notes.Add))
        {
            (givenStableStep, givenOrder) = (Rung.Of(0, given).StableStep, given.Space.HighestDegree);
            if (!SweepsTime && given.Stepper is ImplicitStepper)
                Notes.Add("An implicit scheme's error in time may hide that of the mesh. If rates fall short, set a shorter time.dt.");
            bool hasExact = given.Exact.Any(formula => formula is not null);
            Against = sweep.Against ?? (hasExact ? Yardstick.Exact : Yardstick.Finer);
            if (Against == Yardstick.Exact && !hasExact)
                throw Refusal("--against exact needs a field with an 'exact' formula, and there is none.");
        }

        string[][] orders = sweep.Orders is null && (SweepsTime || cases.Given.Space is { Order.Value.Constant: null } or { Method: Method.Fv })
            ? [[]]
            : [.. (sweep.Orders ?? Enumerable.Range(1, Math.Max(3, givenOrder))).Select(order => new[] { $"space.order={order}" })];
        if (sweep.Steps is { } steps)
            rungs.AddRange(steps.SelectMany((step, level) => orders.Select(order => Prepare(level, [.. order, $"time.dt={step}"]))));
        else
            AddLevels(orders, sweep.Levels);

        if (Against == Yardstick.Finer && rungs.Count == 1)
            throw Refusal("one run has nothing to be compared with. Give two or more levels, orders or time steps, or an exact solution.");
    }

    public bool SweepsTime { get; }

    public Yardstick Against { get; }

    public List<string> Notes { get; } = [];

    /// <summary>By order, and within one from coarse to fine.</summary>
    public IEnumerable<Rung> Rungs => rungs.OrderBy(rung => rung.Order);

    public int Levels => rungs[^1].Level + 1;

    void AddLevels(string[][] orders, int? levels)
    {
        if (levels is { } given)
        {
            // The finest goes first, as the likeliest to be refused.
            rungs.AddRange(Enumerable.Range(0, given).Reverse().SelectMany(level => Level(orders, level)).OrderBy(rung => rung.Level));
            return;
        }

        int fewest = orders.Length > 1 ? 1 : 2;
        for (int level = 0; level < MostDefaultLevels; level++)
        {
            // A level costs at least twice the one before, which spares setting up one that is far too large.
            if (level >= fewest && 2 * Work(rungs) > DefaultWork) break;
            Rung[] next = Level(orders, level);
            if (level >= fewest && Work([.. rungs, .. next]) > DefaultWork) break;
            rungs.AddRange(next);
        }
        if (Levels < MostDefaultLevels) Notes.Add($"More meshes than {Levels} would take long. To run them anyway, give --levels.");
    }

    Rung[] Level(string[][] orders, int level) =>
        [.. orders.Select(order => Refined(level, [.. order, $"mesh.refine={cases.Given.Mesh.Source.Refine + level}"]))];

    /// <summary>A fixed step is halved with the mesh, and further where a higher order or diffusion would make it unstable.</summary>
    Rung Refined(int level, string[] changes)
    {
        if (cases.Given.Time.Step is not { Value: var given }) return Prepare(level, changes);
        double step = Math.ScaleB(given, -level);
        Rung rung = Prepare(level, [.. changes, $"time.dt={step}"]);
        double safe = rung.StableStep * Math.Max(1, given / givenStableStep);
        return step > 1.01 * safe ? Prepare(level, [.. changes, $"time.dt={safe}"]) : rung;
    }

    Rung Prepare(int level, string[] changes)
    {
        using var simulation = new Simulation(cases.With(changes), cases.Ranks, _ => { });
        Notes.AddRange(RunPlan.Warnings(simulation));
        return Rung.Of(level, simulation);
    }

    static double Work(IEnumerable<Rung> runs) => runs.Sum(rung => rung.Work);

    InputException Refusal(string cause) => new(new SourceLine(cases.Given.File), cause);
}
