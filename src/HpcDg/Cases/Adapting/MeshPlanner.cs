using HpcDg.Meshes;
using HpcDg.Meshes.Bisection;

namespace HpcDg.Cases.Adapting;

/// <summary>Chooses the next mesh from the errors on the present one. Every rank makes the same choice on its own.</summary>
internal sealed class MeshPlanner(Cells roots, MeshAdaptSettings settings, int degree)
{
    /// <summary>An estimate is trusted for this many cuts, either way.</summary>
    const int MostCuts = 2;

    /// <summary>How often the search for a tolerance that fits is halved.</summary>
    const int Trials = 8;

    /// <summary>Each cut divides the error of a smooth field by two to this power.</summary>
    readonly double gain = (degree + 1) / 2.0;

    /// <summary>The mesh that meets the tolerance. If that has too many leaves, the one for the least tolerance that fits.</summary>
    /// <param name="reaches">How far each leaf's features may move until the next plan. Without them, leaves are only refined.</param>
    /// <param name="spareCuts">How many were made without need, and so may be undone besides.</param>
    public (Leaves Next, bool IsLimited) Plan(Leaves present, double[] errors, double[]? reaches, long most, int spareCuts)
    {
        double[] excess = Array.ConvertAll(errors, error => Math.Log2(error / settings.Tolerance) / gain);
        if (Grow(slack: 0) is { } wanted) return (wanted, false);

        (Leaves fitting, double tooLittle, double enough) = (present, 0, excess.Max() + 2 * MostCuts);
        for (int trial = 0; trial < Trials; trial++)
        {
            double slack = (tooLittle + enough) / 2;
            if (Grow(slack) is { } leaves) (fitting, enough) = (leaves, slack);
            else tooLittle = slack;
        }
        return (fitting, true);

        Leaves? Grow(double slack)
        {
            var levels = new byte[present.Count];
            for (int leaf = 0; leaf < levels.Length; leaf++)
            {
                // A leaf is merged only with a cut to spare, or it would soon be cut again.
                double need = excess[leaf] - slack, cuts = need > 0 ? Math.Ceiling(need) : reaches is null ? 0 : Math.Min(0, Math.Ceiling(need) + 1);
                levels[leaf] = (byte)Math.Clamp(present.Levels[leaf] + Math.Min(cuts, MostCuts), 0, settings.MostCuts);
            }
            if (reaches is not null) present.Spread(levels, reaches);

            // What is fine only because it is merged slowly has no feature to spread.
            for (int leaf = 0; leaf < levels.Length; leaf++) levels[leaf] = (byte)Math.Max(levels[leaf], present.Levels[leaf] - MostCuts - spareCuts);
            return Forest.Grow(roots, present.Levels, levels, most);
        }
    }
}
