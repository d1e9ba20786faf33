using HpcDg.Algebra;
using HpcDg.Cases.Adapting;
using HpcDg.Cases.Data;
using HpcDg.Cases.Reading.Toml;
using HpcDg.Discretization;
using HpcDg.Meshes;
using HpcDg.Messages;
using HpcDg.Output;
using HpcDg.Output.Analysis;
using HpcDg.Physics.Chemistry;
using HpcDg.Physics.Water;
using HpcDg.Time;

namespace HpcDg.Cases;

/// <summary>A case file, checked as far as it can be without its mesh.</summary>
/// <param name="File">The file as the user named it.</param>
/// <param name="Transport">Null when there is no species.</param>
/// <param name="Text">The case as run, overrides included, as TOML.</param>
/// <param name="Identity">What a restart may not change: the dotted key and canonical text of each value that is not its default.</param>
internal sealed record Case(
    string File,
    string Title,
    MeshSettings Mesh,
    SpaceSettings Space,
    TimeSettings Time,
    WaterSettings? Water,
    TransportSettings? Transport,
    OutputSettings Output,
    CheckpointSettings Checkpoint,
    string Text,
    IReadOnlyDictionary<string, string> Identity)
{
    /// <summary>Null when the case has no such table.</summary>
    public Located<SolverSettings>? Solver { get; init; }

    /// <summary>Of the chemistry, where it is split.</summary>
    public Tolerance Tolerance { get; init; } = new(0, null);

    /// <summary>The file with its overrides, as it was read.</summary>
    public TomlEntries Tree { get; init; } = [];

    public IReadOnlyList<SourceSettings> Sources { get; init; } = [];

    /// <summary>Null unless the case adapts.</summary>
    public IAdaptSettings? Adapt { get; init; }

    /// <summary>Null only while the case is being read.</summary>
    public ReportSettings? Report { get; init; }

    public CaseData Data { get; init; } = new([]);

    /// <summary>Keys of the file that an override has left without effect, and what a mechanism may mean other than it seems to.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public Case WithStrang() => this with { Time = Time with { Splitting = Splitting.Strang } };

    /// <summary>Every boundary that the case gives a condition.</summary>
    public IEnumerable<Located<string>> NamedBoundaries =>
    [
        .. Water?.Boundaries.Select(boundary => boundary.Name) ?? [],
        .. Transport?.Potential?.Boundaries.Select(boundary => boundary.Name) ?? [],
        .. Transport?.Species.SelectMany(species => species.Boundaries).Select(boundary => boundary.Name) ?? [],
    ];
}

internal sealed record MeshSettings(MeshSource Source, SourceLine Where)
{
    /// <summary>In a well-mixed box, the values that it gives to variables of place and water. Null on a mesh.</summary>
    public IReadOnlyDictionary<string, double>? Box { get; init; }
}

/// <param name="Order">A whole number from 0 to <see cref="HighestOrder"/>, or a formula of x and y for the centre of each element.</param>
internal sealed record SpaceSettings(Formula Order, Integration Integration, Form Form, RiemannSolver Flux, ModalFilter? Filter)
{
    public const int HighestOrder = Numerics.ReferenceElement.HighestDegree;

    public const DiffusionScheme DefaultDiffusion = DiffusionScheme.Ip;

    public DiffusionScheme Diffusion { get; init; } = DefaultDiffusion;

    public Method Method { get; init; }

    /// <summary>Of the species.</summary>
    public Limiter Limiter { get; init; }

    public bool LimitsBores { get; init; }

    public bool LimitsSpecies => Limiter != Limiter.None;

    /// <summary>Whether the limiter compares neighbours, so that a step must not reach beyond them.</summary>
    public bool NeedsShortSteps => Limiter is Limiter.Minmod or Limiter.Fct;
}

/// <summary>What is null is left to the engine. Step and Cfl are never both given.</summary>
internal sealed record TimeSettings(double Start, double End, Scheme? Scheme, Located<double>? Step, double? Cfl)
{
    /// <summary>The weight of the new state in <see cref="Time.Scheme.Theta"/> and <see cref="Time.Scheme.Sisl"/>.</summary>
    public double Theta { get; init; } = 0.5;

    /// <summary>The date in UTC at t = 0, if the case has a calendar.</summary>
    public DateTime? Epoch { get; init; }

    /// <summary>Whether elements take steps of their own.</summary>
    public Located<bool>? Local { get; init; }

    /// <summary>Null until the run finds out whether the chemistry is stiff.</summary>
    public Splitting? Splitting { get; init; }

    /// <summary>If so, End is Start and the rest is null.</summary>
    public bool IsSteady { get; init; }
}

/// <param name="Every">Null for the start and the end alone.</param>
/// <param name="StationEvery">The same as Every unless given.</param>
internal sealed record OutputSettings(
    double? Every, double? StationEvery, IReadOnlyList<FieldFormat> Formats, IReadOnlyList<Station> Stations, AnalysisSettings? Analysis);

/// <param name="Every">In simulated time; null for the end alone.</param>
/// <param name="WallLimit">The seconds within which the process is to have stopped.</param>
/// <param name="Keep">How many of the newest stay.</param>
internal sealed record CheckpointSettings(double? Every, double? WallLimit, int Keep);
