using HpcDg.Meshes;
using HpcDg.Messages;

namespace HpcDg.Cases.Adcirc;

/// <summary>Writes ADCIRC's equations as [water].</summary>
internal sealed class WaterTable(Fort15 run, NodalAttributes attributes, CaseText text)
{
    /// <summary>ADCIRC tells the species of a constituent by how often this goes into its frequency.</summary>
    const double Diurnal = 7e-5;

    /// <summary>How long-period, diurnal and semidiurnal equilibrium tides vary with the latitude and the longitude.</summary>
    static readonly (string Shape, string Turn)[] Species = [("(1.5 * cos(phi)^2 - 1)", ""), ("sin(2 * phi)", " + lambda"), ("cos(phi)^2", " + 2 * lambda")];

    /// <summary>Returns the name of the level about which the sea moves, unless that is zero.</summary>
    public string? Write(MeshDraft mesh)
    {
        Set("gravity", $"{run.Gravity}");
        if (run.IsLinear) text.Set("water", "linear", "true", "NOLIFA = NOLICA = 0");
        WriteDepth(mesh);
        if (run.Coriolis is null || run.Potential.Count > 0)
            text.Set("definitions", "phi", CaseText.Formula(run.InDegrees ? "lat * degree" : $"y / {Projection.MetresPerDegreeNorth} * degree"), "latitude");
        if (run.Coriolis != 0) Set("coriolis", run.Coriolis is { } uniform ? $"{uniform}" : "2 * 7.29212e-5 * sin(phi)");
        WriteFriction();
        if (run.Viscosity >= 0 && (attributes.Take(NodalAttributes.Viscosity, "eddy_viscosity") ?? $"{run.Viscosity}") is not "0" and var viscosity)
            Set("viscosity", viscosity);
        if (run.Potential.Count > 0) WritePotential();

        string? sea = attributes.Take(NodalAttributes.SeaLevel, "sea_level"), river = attributes.Take(NodalAttributes.RiverLevel, "river_level");
        if ((sea ?? river) is not null) Set("initial.eta", string.Join(" + ", new[] { sea, river }.OfType<string>()));
        return sea;
    }

    void Set(string key, string formula, string? comment = null) => text.Set("water", key, CaseText.Formula(formula), comment);

    void WriteDepth(MeshDraft mesh)
    {
        double least = run.LeastDepth.Value;
        if (least <= 0 && (run.Dries || mesh.Vertices.Any(node => node.Depth <= 0)))
            throw new InputException(run.LeastDepth.Where, $"H0 must be positive, not {least}.");
        if (run.Dries) Set("min_depth", $"{least}", "H0: shallower water counts as dry");
        else if (mesh.Vertices.Any(node => node.Depth < least)) Set("depth", $"max(depth, {least})", "without drying, ADCIRC deepens the bed to H0");
    }

    void WriteFriction()
    {
        double given = run.Friction[0];
        string column = run.IsLinear ? "depth" : run.Dries ? $"max(h, {run.LeastDepth.Value})" : "h";
        if (run is { FrictionLaw: 2, Friction: [_, var limit, var theta, var gamma] })
            Set("friction.quadratic", $"{given} * (1 + ({limit} / {column})^{theta})^({gamma} / {theta})", "NOLIBF = 2: it rises in shallow water");
        else if (run.FrictionLaw == 0) Set("friction.linear", $"{given}");
        else if (attributes.Take(NodalAttributes.Manning, "manning_n") is { } n) WriteManning(n, column, given);
        else if (attributes.Take(NodalAttributes.Chezy, "chezy") is { } chezy) Set("friction.quadratic", $"{run.Gravity} / {chezy}^2");
        else Set("friction.quadratic", attributes.Take(NodalAttributes.Quadratic, "drag") ?? $"{given}");
    }

    void WriteManning(string n, string column, double least)
    {
        string manning = $"max({least}, {run.Gravity} * {n}^2 / {column}^(1 / 3))";
        if (attributes.Take(NodalAttributes.Quadratic, "drag") is { } drag)
            Set("friction.quadratic", $"if({n} > 0, {manning}, {drag})", "Manning's law where there is an n, but no less than CF");
        else if (least > 0) Set("friction.quadratic", manning, "Manning's law, but no less than CF");
        else Set("friction.manning", n);
    }

    /// <summary>It costs little: <see cref="Formulas.Expr.Separated"/> makes it a few functions of place times functions of time.</summary>
    void WritePotential()
    {
        string longitude = run.InDegrees ? "lon * degree" : $"({run.Centre.Lon} + x / {run.Centre.MetresPerDegreeEast}) * degree";
        text.Set("definitions", "lambda", CaseText.Formula(longitude), "longitude");
        string[] terms =
        [
            .. from entry in run.Potential
               let species = Species[(int)Math.Min(Math.Round(entry.Tide.Omega / Diurnal), 2)]
               select $"{entry.Amplitude * entry.Tide.NodalFactor:G12} * {species.Shape} * cos({entry.Tide.Angle()}{species.Turn})",
        ];
        text.Set(
            "definitions", "equilibrium_tide", CaseText.Formula(terms),
            $"{string.Join(", ", run.Potential.Select(entry => entry.Tide.Name))}, in m, with the nodal factors and the yielding of the earth");
        Set("potential", run.Ramps.Potential is { } ramp ? $"{ramp} * equilibrium_tide" : "equilibrium_tide");
    }
}
