using HpcDg.Algebra;

namespace HpcDg.Cases.Reading;

internal static class SolverReader
{
    public const int MostIterations = 1_000_000;

    /// <summary>Null if the case has no such table.</summary>
    public static Located<SolverSettings>? Read(Table solver, Names names, IdleKeys idle)
    {
        var usual = new SolverSettings();
        var settings = new SolverSettings
        {
            Method = solver.Read("method", usual.Method, setting => setting.Choice<SolverMethod>()),
            Restart = solver.Read("restart", usual.Restart, setting => names.Whole(setting, 1, SolverSettings.MaxRestart)),
            Ell = solver.Read("ell", usual.Ell, setting => names.Whole(setting, 1, SolverSettings.MaxEll)),
            Preconditioner = solver.Read("preconditioner", usual.Preconditioner, setting => setting.Choice<PreconditionerKind>()),
            DropTolerance = solver.Read("drop_tolerance", usual.DropTolerance, setting =>
                names.Number(setting, "from 0 to 1", value => value is >= 0 and <= 1)),
            Tolerance = solver.Read("tolerance", usual.Tolerance, setting =>
                names.Number(setting, "between 0 and 1", value => value is > 0 and < 1)),
            RoundingAllowed = solver["tolerance"] is null ? usual.RoundingAllowed : 0,
            MaxIterations = solver.Read("max_iterations", usual.MaxIterations, setting => names.Whole(setting, 1, MostIterations)),
        };
        solver.Close();

        Setting? method = solver["method"];
        if (settings.Method != SolverMethod.Gmres) idle.Refuse(solver["restart"], method, "unless solver.method = \"gmres\"");
        if (settings.Method != SolverMethod.Bicgstab) idle.Refuse(solver["ell"], method, "unless solver.method = \"bicgstab\"");
        if (settings.Method == SolverMethod.Direct)
        {
            const string When = "with solver.method = \"direct\"";
            if (settings.Preconditioner != PreconditionerKind.None) idle.Refuse(solver["preconditioner"], method, When);
            idle.Refuse(solver["drop_tolerance"], method, When);
        }
        else if (settings.Preconditioner != PreconditionerKind.Ilut)
        {
            idle.Refuse(solver["drop_tolerance"], solver["preconditioner"], "unless solver.preconditioner = \"ilut\"");
        }
        return solver.Exists ? new(settings, solver.Where) : null;
    }
}
