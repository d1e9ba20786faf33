namespace HpcDg.Cases.Reading;

/// <summary>Refuses what makes no sense for continuous spectral elements.</summary>
internal static class SpectralKeys
{
    const string With = "with space.method = \"sem\"";

    public static void Check(Table space, SpaceSettings settings, FormulaReader formulas)
    {
        if (settings.Order.Value.Constant is null) throw space["order"]!.Error($"must be one number {With}, whose elements share their nodes.");
        if (settings.Order.Value.Constant == 0) throw space["order"]!.Error($"must be at least 1 {With}: a continuous constant cannot vary.");
        space.Forbid("integration", $"{With}, which integrates at its nodes");
        space.Forbid("form", $"{With}, whose weak and strong forms are the same");
        space.Forbid("flux", $"{With}, which has no jumps between its elements");
        space.Forbid("diffusion", $"{With}, which has no jumps between its elements");
        if (settings.LimitsBores && formulas.HasWater) throw space["limiter"]!.Error($"= \"shock\" cannot be given {With}. Choose the method \"dg\".");
        if (settings.NeedsShortSteps)
            throw space["limiter"]!.Error($"= \"{Setting.WordFor(settings.Limiter)}\" cannot be given {With}. Choose \"bounds\".");
    }
}
