using HpcDg.Cases.Adapting;
using HpcDg.Discretization;

namespace HpcDg.Cases.Reading;

internal static class AdaptReader
{
    /// <summary>Null if the case does not adapt.</summary>
    public static IAdaptSettings? Read(Table adapt, Case settings, Names names)
    {
        double? tolerance = adapt.Read<double?>("tolerance", null, setting => names.Number(setting, "from 0 to below 1", value => value is >= 0 and < 1));
        int minOrder = adapt.Read("min_order", 1, setting => names.Whole(setting, 0, SpaceSettings.HighestOrder));
        Table mesh = adapt.Open("mesh");
        adapt.Close();
        if (tolerance is null) adapt.Forbid("min_order", "without adapt.tolerance, which sets the degrees adapting");
        if (tolerance > 0) adapt.Forbid("mesh", "together with adapt.tolerance, which adapts the degrees. The mesh has its own, adapt.mesh.tolerance");
        return tolerance > 0 ? Degrees(adapt, new(tolerance.Value, minOrder), settings) : AdaptMeshReader.Read(mesh, settings, names);
    }

    static DegreeSettings Degrees(Table adapt, DegreeSettings degrees, Case settings)
    {
        SpaceSettings space = settings.Space;
        string? obstacle = space switch
        {
            _ when settings.Mesh.Box is not null => "a case without [mesh]",
            { Method: not Method.Dg } => $"space.method = \"{Setting.WordFor(space.Method)}\", whose elements share one degree",
            { LimitsSpecies: true } => $"space.limiter = \"{Setting.WordFor(space.Limiter)}\", whose bounds a change of degree would break",
            _ => null,
        };
        if (obstacle is not null) throw adapt["tolerance"]!.Error($"cannot go with {obstacle}. Remove it, or set it to 0.");
        if (degrees.MinOrder >= space.Order.Value.Constant)
        {
            throw (adapt["min_order"] ?? adapt["tolerance"]!).Error(
                $"leaves nothing to adapt: adapt.min_order is {degrees.MinOrder}, and space.order, the highest, is {space.Order.Value.Constant}.");
        }
        if (degrees.MinOrder == 0 && (space.Filter is not null || settings.Water?.Viscosity.Value.IsZero == false
            || settings.Transport?.Species.Any(species => !species.Diffusivity.Value.IsZero) == true))
        {
            throw adapt["min_order"]!.Error("= 0 cannot go with diffusion, viscosity or a filter, which need slopes. Set it to 1.");
        }
        return degrees;
    }
}
