using HpcDg.Discretization;
using HpcDg.Physics.Water;

namespace HpcDg.Cases.Reading;

internal static class SpaceReader
{
    const int DefaultOrder = 2;

    public static SpaceSettings Read(Table space, FormulaReader formulas, IdleKeys idle)
    {
        Method method = space.Read("method", formulas.Dimension == 3 ? Method.Sem : Method.Dg, setting => setting.Choice<Method>());
        Limiters limiters = space.Read("limiter", default, Limiters.Read);
        var settings = new SpaceSettings(
            space.Read("order", FormulaReader.Default(space, "order", DefaultOrder), setting => ReadOrder(setting, formulas)),
            space.Read("integration", Integration.Quadrature, setting => setting.Choice<Integration>()),
            space.Read("form", Form.Weak, setting => setting.Choice<Form>()),
            space.Read("flux", RiemannSolver.Hllc, setting => setting.Choice<RiemannSolver>()),
            space.Read("filter", null, setting => ReadFilter(setting, formulas.Names)))
        {
            Diffusion = space.Read("diffusion", SpaceSettings.DefaultDiffusion, setting => setting.Choice<DiffusionScheme>()),
            Method = method,
            Limiter = limiters.OfSpecies,
            LimitsBores = limiters.OfBores,
        };
        space.Close();
        if (formulas.Dimension == 3 && method != Method.Sem)
            throw space["method"]!.Error($"= \"{Setting.WordFor(method)}\" works in one and two dimensions. A grid with z takes \"sem\".");
        if (method == Method.Sem) SpectralKeys.Check(space, settings, formulas);
        if (settings.LimitsBores && !formulas.HasWater)
            throw space["limiter"]!.Error("= \"shock\" limits bores, and the case has no [water]. For fronts of species, choose \"bounds\" or \"fct\".");
        if (!formulas.HasWater) space.Forbid("flux", "without [water]: species in a given velocity always take the upwind flux");
        if (method == Method.Fv) return ForFiniteVolumes(settings, space, formulas, idle);
        if (settings is { Diffusion: DiffusionScheme.Hdg, Integration: Integration.QuadratureFree })
            space.Forbid("integration", "with space.diffusion = \"hdg\", whose local matrices need quadrature");
        return settings;
    }

    /// <summary>The state is one mean for each cell, which is a space of degree 0.</summary>
    static SpaceSettings ForFiniteVolumes(SpaceSettings settings, Table space, FormulaReader formulas, IdleKeys idle)
    {
        Setting method = space["method"]!;
        if (formulas.HasWater) throw method.Error("= \"fv\" carries species in a given flow, and has no equations for [water]. Choose \"dg\".");
        if (settings.Order.Value.Constant != 1) idle.Refuse(space["order"], method, "with space.method = \"fv\", whose cells are always linear");
        foreach (string key in (string[])["integration", "form", "filter", "diffusion"]) idle.Refuse(space[key], method, "with space.method = \"fv\"");
        return new(Names.ToFormula(method, 0), Integration.Quadrature, Form.Weak, settings.Flux, Filter: null)
        {
            Method = Method.Fv,
            Limiter = settings.Limiter,
        };
    }

    static Formula ReadOrder(Setting setting, FormulaReader formulas) =>
        formulas.Read(setting, Scope.Position) is { Value.Constant: null } varying
            ? varying
            : Names.ToFormula(setting, formulas.Names.Whole(setting, 0, SpaceSettings.HighestOrder));

    static ModalFilter? ReadFilter(Setting setting, Names names)
    {
        double Strength(Setting strength) => names.Number(strength, "zero or positive", value => value >= 0);
        double Cutoff(Setting cutoff) => names.Number(cutoff, "from 0 to below 1", value => value is >= 0 and < 1);

        var filter = new ModalFilter();
        switch (setting.Value)
        {
            case bool on:
                return on ? filter : null;
            case long or double or string:
                filter = filter with { Strength = Strength(setting) };
                break;
            default:
                Table table = setting.Table();
                filter = new(
                    table.Read("strength", filter.Strength, Strength),
                    table.Read("order", filter.Order, names.Positive),
                    table.Read("cutoff", filter.Cutoff, Cutoff));
                table.Close();
                break;
        }
        return filter.Strength > 0 ? filter : null;
    }
}
