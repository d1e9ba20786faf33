using HpcDg.Discretization.Batches;
using HpcDg.Formulas;
using HpcDg.Meshes;
using HpcDg.Messages;
using HpcDg.Physics;
using HpcDg.Physics.Water;
using HpcDg.Time;

namespace HpcDg.Cases;

/// <summary>Turns a case into equations, and checks what it says of the mesh.</summary>
internal sealed class ProblemBuilder
{
    readonly Case settings;
    readonly Mesh mesh;
    readonly IReadOnlyList<SpeciesSettings> species;

    /// <summary>What stands for <c>depth</c> where there is water, and for <c>u</c>, <c>v</c> and <c>w</c> where there is none.</summary>
    readonly Dictionary<string, Expr> meanings = [];

    readonly Expr upward;

    public ProblemBuilder(Case settings, Mesh mesh)
    {
        (this.settings, this.mesh, species) = (settings, mesh, settings.Transport?.Species ?? []);
        if (settings.Water is { } water) meanings["depth"] = OnMesh(water.Depth, []);
        else if (settings.Transport?.Velocity is [var u, var v, ..]) (meanings["u"], meanings["v"]) = (Value(u), Value(v));
        else if (settings.Transport?.Streamfunction is { } psi) (meanings["u"], meanings["v"]) = (Value(psi).Derivative("y"), -Value(psi).Derivative("x"));
        else if (settings.Transport?.Potential is null) (meanings["u"], meanings["v"]) = (0, 0);
        upward = settings.Transport?.Velocity is [_, _, var w] ? Value(w) : 0;
        if (species.All(tracer => tracer.Name != "w")) meanings["w"] = upward;
        foreach ((string name, double value) in settings.Mesh.Box ?? Enumerable.Empty<KeyValuePair<string, double>>()) meanings[name] = value;
    }

    /// <summary>The exact solution of each field that has one.</summary>
    public IReadOnlyList<Expr?> Exact =>
        [.. (settings.Water?.Exact ?? []).Concat(species.Select(s => s.Exact)).Select(formula => formula is null ? null : Value(formula))];

    public Problem Build()
    {
        CheckBoundaries();
        Reaction[] reactions = Reactions(meanings);
        bool isSplit = settings.Time.Splitting == Splitting.Strang;
        Expr Rate(SpeciesSettings s) => Value(s.Source) + Kinetics.Production(s.Name, reactions);
        return new(
            Motion(),
            [.. species.Select(s => new Species(s.Name, Value(s.Initial), isSplit ? 0 : Rate(s))
            {
                Label = s.Label,
                Order = s.Order?.Value,
                Diffusivity = Value(s.Diffusivity),
                SplitRate = isSplit && settings.Space.LimitsSpecies ? Rate(s) : 0,
            })],
            [.. mesh.BoundaryNames.Select(name => Boundary(name) with { Diffusion = [.. species.Select(s => Diffusion(s, name))] })])
        {
            PointSources = [.. settings.Sources.Select(Source)],
        };
    }

    /// <summary>A box's surroundings stay variables, so that it does the very arithmetic of the point that it stands for.</summary>
    public Chemistry Chemistry()
    {
        Dictionary<string, Expr> replacements = settings.Mesh.Box is null ? meanings : [];
        return new(settings, Reactions(replacements), [.. species.Select(s => OnMesh(s.Source, replacements))], meanings);
    }

    Reaction[] Reactions(Dictionary<string, Expr> replacements) =>
    [
        .. (settings.Transport?.Reactions ?? [])
            .Select(r => r.Value with { Constant = OnMesh(new(r.Value.Constant, "transport.reactions", r.Where), replacements) }),
    ];

    Expr Value(Formula formula) => OnMesh(formula, meanings);

    Expr OnMesh(Formula formula, Dictionary<string, Expr> replacements)
    {
        Expr value = formula.Value.Substitute(replacements);
        if (settings.Transport?.Potential is not null && value.Variables.Intersect(["u", "v"]).Min() is { } velocity)
            throw new InputException(formula.Where, $"{formula.Key} depends on '{velocity}', which formulas do not know in a potential flow.");
        return mesh.HasDepth || settings.Mesh.Box is not null || !value.Variables.Contains("depth") ? value : throw new InputException(
            formula.Where, $"{formula.Key} needs the mesh file's depth, but this file has none. Give the depth as a number or a formula of x and y.");
    }

    Motion Motion()
    {
        if (settings.Transport?.Potential?.Boundaries is { } given)
        {
            Dictionary<string, Expr> values = given.ToDictionary(boundary => boundary.Name.Value, boundary => Value(boundary.Value));
            return new PotentialMotion([.. mesh.BoundaryNames.Select(name => values.GetValueOrDefault(name))], given[0].Name.Where);
        }
        if (settings.Water is not { } water)
        {
            return settings.Transport?.Streamfunction is { } psi
                ? new StreamfunctionMotion(Value(psi))
                : new VelocityMotion(meanings["u"], meanings["v"]) { W = upward };
        }

        Expr column = water.Linear ? meanings["depth"] : Symbols.H;
        Expr drag = water.Friction is { } friction ? Forces.DragOf(friction.Law, Value(friction.Coefficient), column, water.Gravity) : 0;
        var forces = new Forces(column, Value(water.Coriolis), drag, Value(water.WindX) / water.Density, Value(water.WindY) / water.Density)
        {
            Tide = water.Gravity * Value(water.Potential),
            Pressure = Value(water.Pressure) / water.Density,
        };
        return new WaterMotion(water.Gravity, water.Linear, settings.Space.Flux, meanings["depth"], forces, [.. water.Initial.Select(Value)])
        {
            Viscosity = Value(water.Viscosity),
            MinDepth = water.MinDepth,
        };
    }

    BoundaryCondition Boundary(string name)
    {
        Expr[] inflow = [.. species.Select(s => Value(Entering(s, name)))];
        if (settings.Water is not { } water || water.Boundaries.FirstOrDefault(b => b.Name.Value == name) is not { Type: not BoundaryType.Wall } given)
            return new(BoundaryType.Wall, [], inflow);
        if (given.Type == BoundaryType.Exact) return new(given.Type, [.. water.Exact.OfType<Formula>().Select(Value)], inflow);

        TidalBoundary? tides = given.Tides is null ? null : new(given.Tides, name, mesh.BoundarySegments(name));
        // A discharge is shared as Manning's law would share it over the section at the start.
        Expr height = meanings["depth"] + (water.Linear ? 0 : PlaceFunction.AtTime(Value(water.Initial[0]), settings.Time.Start));
        return new(given.Type, [Value(given.Ramp) * (Value(given.Value) + (tides?.Elevation ?? 0))], inflow)
        {
            Data = tides,
            Spread = given.Type == BoundaryType.Discharge ? Expr.Pow(Expr.Max(height, 0), 5.0 / 3) : null,
        };
    }

    Formula Entering(SpeciesSettings tracer, string boundary)
    {
        Formula? own = tracer.Boundaries.FirstOrDefault(b => b.Name.Value == boundary)?.Value;
        Formula? carried = settings.Water?.Boundaries.FirstOrDefault(b => b.Name.Value == boundary)?.Concentrations.GetValueOrDefault(tracer.Name);
        return own is null || carried is null
            ? own ?? carried ?? tracer.Inflow
            : throw new InputException(carried.Where, $"{carried.Key} cannot be given together with {own.Key}. Remove one of the two.");
    }

    PointSource Source(SourceSettings source) => new(
        source.Site, Value(source.Discharge), [.. species.Select(s => Value(source.Concentrations.GetValueOrDefault(s.Name, s.Inflow)))],
        [.. species.Select(s => source.Loads.TryGetValue(s.Name, out Formula? load) ? Value(load) : 0)]);

    DiffusiveCondition Diffusion(SpeciesSettings tracer, string name) => tracer.Boundaries.FirstOrDefault(b => b.Name.Value == name) switch
    {
        { Value: { } value } => new(IsValue: true, Value(value)),
        { Flux: { } flux } => new(IsValue: false, Value(flux)),
        _ => DiffusiveCondition.Closed,
    };

    void CheckBoundaries()
    {
        if (settings.NamedBoundaries.FirstOrDefault(name => !mesh.BoundaryNames.Contains(name.Value)) is { } unknown)
            throw new InputException(unknown.Where, $"unknown boundary '{unknown.Value}'. {Spelling.Suggest(unknown.Value, mesh.BoundaryNames)}");
        if (settings.Water is { } water && mesh.OpenBoundaries.Except(water.Boundaries.Select(b => b.Name.Value)).FirstOrDefault() is { } open)
        {
            throw new InputException(
                settings.Mesh.Where, $"the mesh's open boundary '{open}' has no condition. Add a table [water.boundary.{open}] with a type.");
        }
    }
}
