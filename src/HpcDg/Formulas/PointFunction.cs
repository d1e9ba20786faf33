namespace HpcDg.Formulas;

/// <summary>
/// Formulas in the form that a time step calls. Parts that depend on place alone are tabulated once, parts on time alone are evaluated
/// once a stage, and the rest is compiled on first use. Calls allocate nothing after the first. Not for several threads at once.
/// </summary>
internal sealed unsafe class PointFunction
{
    public const string Time = "t";

    readonly Expr[] formulas;
    readonly Uniforms uniforms;
    readonly Layout table, state;
    readonly LaneKernel tabulate, evaluate;

    /// <summary>Variables are <c>t</c>, those of <paramref name="place"/> (fixed in time) and those of <paramref name="state"/>.</summary>
    public PointFunction(IReadOnlyList<Expr> outputs, IReadOnlyList<string> place, IReadOnlyList<string> state)
    {
        formulas = [.. outputs];
        var parts = new Dependencies(formulas, place, state);
        uniforms = new Uniforms(parts.Uniform());
        DependsOnTime = parts.DependsOnTime;
        Expr[] tabulated = parts.WorthTabulating();
        (table, this.state) = (new Layout(tabulated), Layout.Of(state));
        tabulate = new LaneKernel(tabulated, tabulated.Length, Layout.Of(place), Layout.Of([]), uniforms);
        evaluate = new LaneKernel(formulas, Outputs, table, this.state, uniforms);
    }

    PointFunction(PointFunction whole, int count)
    {
        (formulas, uniforms, DependsOnTime) = (whole.formulas, whole.uniforms, whole.DependsOnTime);
        (table, state, tabulate) = (whole.table, whole.state, whole.tabulate);
        evaluate = new LaneKernel(formulas[..count], Outputs, table, state, uniforms);
    }

    public int Outputs => formulas.Length;

    /// <summary>The lanes that <see cref="Tabulate"/> stores for each point.</summary>
    public int TableWidth => table.Width;

    public bool DependsOnTime { get; }

    /// <summary>From <c>[point][place]</c> to <c>[point][TableWidth]</c>.</summary>
    public void Tabulate(Lanes* places, int points, Lanes* table) => tabulate.Run(places, null, points, table);

    /// <summary>Evaluates the parts that depend on time alone. Until the first call the time is zero.</summary>
    public void SetTime(double t) => uniforms.SetTime(t);

    /// <summary>From <c>[point][TableWidth]</c> and <c>[point][state]</c> to <c>[point][Outputs]</c>, a separate array.</summary>
    public void Evaluate(Lanes* table, Lanes* state, int points, Lanes* outputs) => evaluate.Run(table, state, points, outputs);

    /// <summary>
    /// A function that writes only the first outputs, with the same bits and into the same layout. It shares this one's table and time.
    /// Keep it: each is compiled on its own.
    /// </summary>
    public PointFunction Leading(int count) => new(this, count);
}
