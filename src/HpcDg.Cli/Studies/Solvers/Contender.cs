using HpcDg.Algebra;
using HpcDg.Cases.Reading;

namespace HpcDg.Cli.Studies.Solvers;

/// <param name="Parameter">The m of GMRES or the l of BiCGSTAB; null for the case's own.</param>
internal readonly record struct MethodChoice(SolverMethod Kind, int? Parameter = null);

/// <param name="Drop">The drop tolerance of ILUT; null for the case's own.</param>
internal readonly record struct PreconditionerChoice(PreconditionerKind Kind, double? Drop = null);

/// <summary>A method with a preconditioner. Two that solve alike are equal.</summary>
internal sealed record Contender
{
    public Contender(MethodChoice method, PreconditionerChoice preconditioner, SolverSettings given, int mostProducts)
    {
        PreconditionerKind kind = method.Kind == SolverMethod.Direct ? PreconditionerKind.None : preconditioner.Kind;
        ProductsPerIteration = method.Kind is SolverMethod.Bicgstab or SolverMethod.Qmr ? 2 : 1;
        Settings = given with
        {
            Method = method.Kind,
            Restart = method is (SolverMethod.Gmres, int m) ? m : given.Restart,
            Ell = method is (SolverMethod.Bicgstab, int l) ? l : given.Ell,
            Preconditioner = kind,
            DropTolerance = kind == PreconditionerKind.Ilut ? preconditioner.Drop ?? given.DropTolerance : given.DropTolerance,
            MaxIterations = Math.Clamp(mostProducts / ProductsPerIteration, 1, given.MaxIterations),
        };
    }

    public SolverSettings Settings { get; }

    /// <summary>With the matrix or its transpose, leaving out those within the preconditioner.</summary>
    public int ProductsPerIteration { get; }

    public string Method => Setting.WordFor(Settings.Method);

    public int? Parameter => Settings.Method switch
    {
        SolverMethod.Gmres => Settings.Restart,
        SolverMethod.Bicgstab => Settings.Ell,
        _ => null,
    };

    public string Preconditioner => Setting.WordFor(Settings.Preconditioner);

    public double? Drop => Settings.Preconditioner == PreconditionerKind.Ilut ? Settings.DropTolerance : null;

    public string MethodLabel => Parameter is { } parameter ? $"{Method}({parameter})" : Method;

    public string PreconditionerLabel => Drop is { } drop ? $"{Preconditioner}({drop:0.##e0})" : Preconditioner;
}
