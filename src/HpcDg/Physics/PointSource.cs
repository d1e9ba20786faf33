using HpcDg.Formulas;
using HpcDg.Messages;

namespace HpcDg.Physics;

/// <summary>An outfall, a river or an intake. Its formulas are taken at its own place.</summary>
/// <param name="Discharge">The volume in unit time; negative for an intake.</param>
/// <param name="Concentrations">Of each species in the water that it adds.</param>
/// <param name="Loads">The amount of each species that it adds besides, in unit time.</param>
internal sealed record PointSource(Site Site, Expr Discharge, IReadOnlyList<Expr> Concentrations, IReadOnlyList<Expr> Loads)
{
    public bool MayWithdraw => Discharge.Constant is not >= 0;
}

/// <summary>Where a source is, after projection, and the table that names it.</summary>
internal sealed record Site(string Key, SourceLine Where, double X, double Y, double Z);
