using HpcDg.Algebra;
using HpcDg.Cases;
using HpcDg.Cases.Reading;
using HpcDg.Discretization;
using HpcDg.Messages;
using static HpcDg.Algebra.PreconditionerKind;
using static HpcDg.Algebra.SolverMethod;

namespace HpcDg.Cli.Studies.Solvers;

internal enum Part
{
    Table,
    Restart,
    Drop,
    History,
    Eigenvalues,
    Export,
}

internal enum ExportFormat
{
    Mtx,
    Petsc,
}

/// <summary>What the user asked for. An axis that is given replaces that of every part; one that is null is the thesis's.</summary>
internal sealed record Wishes(
    Part[] Parts, DiffusionScheme[]? Schemes, Regime[]? Regimes, double[]? Steps, MethodChoice[]? Methods,
    PreconditionerChoice[]? Preconditioners, int MostProducts, int Repeats, ExportFormat Format);

/// <summary>The systems and the contenders of each part of the sweep in section 5.3.6 of the thesis.</summary>
internal sealed class Programme
{
    static readonly MethodChoice[] Iterative = [new(Gmres, 20), new(Bicgstab, 10), new(Qmr)];
    static readonly int[] Restarts = [2, 4, 8, 10, 12, 14, 16, 18, 20, 24, 30, 40, 50];

    readonly Wishes wishes;
    readonly SolverSettings given;
    readonly DiffusionScheme[] schemes;
    readonly Regime[] regimes;
    readonly double[] steps;

    /// <summary>Collective. Sets up each kind of system once, so that bad input is found before the first solve.</summary>
    public Programme(CaseVariants cases, Wishes wishes)
    {
        Case settings = cases.Given;
        if (settings.Space.Method == Method.Sem)
            throw new InputException(new SourceLine(settings.File), "study solvers compares the schemes of DG, and takes no space.method = \"sem\".");
        (this.wishes, given) = (wishes, settings.Solver?.Value ?? new());
        Regime[] possible = RegimesOf(settings);
        regimes = wishes.Regimes ?? possible;
        if (regimes.Except(possible).Any())
        {
            string words = string.Join(" and ", possible.Select(regime => Setting.WordFor(regime)));
            throw new InputException(new SourceLine(settings.File), $"of the --regimes, this case has only {words}.");
        }
        steps = wishes.Steps ?? (settings.Time.IsSteady ? [double.PositiveInfinity] : [0.2, 2, 20, 200, 2000]);
        schemes = wishes.Schemes ?? (possible is [Regime.Advection] ? [settings.Space.Diffusion] : [DiffusionScheme.Ldg, .. TryHdg(cases)]);

        foreach (SystemChoice system in Systems)
        {
            Case changed = system.Apply(cases);
            if (system.Step == FocalStep) new Simulation(changed, cases.Ranks, Notes.Add).Dispose();
        }
    }

    public List<string> Notes { get; } = [];

    /// <summary>Those of all the parts.</summary>
    public IEnumerable<SystemChoice> Systems => Product(schemes, regimes, steps).Intersect(wishes.Parts.SelectMany(SystemsOf));

    /// <summary>The step of the parts that look closely at one.</summary>
    double FocalStep => steps.Contains(200) ? 200 : steps[^1];

    public IEnumerable<SystemChoice> SystemsOf(Part part) => part switch
    {
        _ when !wishes.Parts.Contains(part) => [],
        Part.Table => Product(schemes, regimes, steps),
        Part.Restart => Product([schemes[0]], regimes, steps),
        Part.History or Part.Eigenvalues => Product([schemes[0]], regimes, [FocalStep]),
        _ => [new(schemes[0], regimes[^1], FocalStep)],
    };

    public IEnumerable<Contender> ContendersOf(Part part) =>
        (from method in part == Part.Eigenvalues ? [new(Gmres)] : wishes.Methods ?? MethodsOf(part)
         from preconditioner in wishes.Preconditioners ?? PreconditionersOf(part)
         select new Contender(method, preconditioner, given, wishes.MostProducts)).Distinct();

    static MethodChoice[] MethodsOf(Part part) => part switch
    {
        Part.Table => [.. Iterative, new(Direct)],
        Part.Restart =>
        [
            .. Restarts.Select(m => new MethodChoice(Gmres, m)),
            .. Restarts.Select(m => new MethodChoice(Bicgstab, Math.Min(m / 2, SolverSettings.MaxEll))),
        ],
        Part.Drop => [new(Bicgstab, 5), new(Bicgstab, 9)],
        _ => Iterative,
    };

    static IEnumerable<PreconditionerChoice> PreconditionersOf(Part part) => part switch
    {
        Part.Table => Enum.GetValues<PreconditionerKind>().Select(kind => new PreconditionerChoice(kind)),
        Part.Restart => [new(Ilu0)],
        Part.Drop => [new(Ilu0), .. Enumerable.Range(0, 11).Select(digits => new PreconditionerChoice(Ilut, 1 / Math.Pow(10, digits)))],
        _ => [new(None), new(Ilu0), new(PMultigrid)],
    };

    /// <summary>Water cannot be stopped, so a case with it has no regime of diffusion alone.</summary>
    static Regime[] RegimesOf(Case settings)
    {
        TransportSettings? transport = settings.Transport;
        bool diffuses = transport?.Species.Any(species => species.Diffusivity.Value.Constant != 0) ?? false;
        bool flows = transport is { Streamfunction: not null } or { Potential: not null }
            || (transport?.Velocity?.Any(speed => speed.Value.Constant != 0) ?? false);
        return !diffuses ? [Regime.Advection]
            : settings.Water is not null ? [Regime.Advection, Regime.Both]
            : flows ? Enum.GetValues<Regime>()
            : [Regime.Diffusion];
    }

    /// <summary>HDG cannot take every case, which is no fault of a user who did not ask for it.</summary>
    DiffusionScheme[] TryHdg(CaseVariants cases)
    {
        try
        {
            new Simulation(new SystemChoice(DiffusionScheme.Hdg, regimes[^1], steps[0]).Apply(cases), cases.Ranks, _ => { }).Dispose();
            return [DiffusionScheme.Hdg];
        }
        catch (InputException refusal)
        {
            Notes.Add($"HDG is left out. {refusal.Message}");
            return [];
        }
    }

    static IEnumerable<SystemChoice> Product(DiffusionScheme[] schemes, Regime[] regimes, double[] steps) =>
        from scheme in schemes from regime in regimes from step in steps select new SystemChoice(scheme, regime, step);
}
