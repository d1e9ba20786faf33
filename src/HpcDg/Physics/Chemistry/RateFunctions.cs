using HpcDg.Formulas;
using HpcDg.Numerics;

namespace HpcDg.Physics.Chemistry;

/// <summary>
/// A network's rates and their exact slopes, with a time for each lane. The parts that depend on the surroundings alone are evaluated
/// once for a set of points, those that also depend on time once for each time, and only the rest for each state.
/// </summary>
internal sealed unsafe class RateFunctions
{
    readonly Dictionary<Expr, Level> levels = [];
    readonly LaneKernel ofSurroundings, ofTime, ofTimeForSlopes, rates, slopes, signs;
    readonly Lanes* known, timed, timedForSlopes;
    readonly bool dependsOnTime;

    public RateFunctions(Network network, Arena arena)
    {
        Expr[] formulas = [.. network.Channels.Select(process => process.Rate)];
        OrderedDictionary<Expr, int> distinct = [];
        Partials = [.. formulas.SelectMany((rate, process) => network.Inputs(rate).Select(k => (int?)k).Append(null)
            .Select(by => (By: by, Slope: rate.Derivative(by is { } k ? network.Species[k] : PointFunction.Time)))
            .Where(partial => !partial.Slope.IsZero)
            .Select(partial => (process, partial.By, distinct.TryAdd(partial.Slope, distinct.Count, out int index) ? index : distinct[partial.Slope])))];
        Expr[] derivatives = [.. distinct.Keys];

        Classify(formulas, network);
        Expr[] landmarks = [.. Expr.InOrder(formulas).Where(node => levels[node] == Level.Time).Select(Landmarks.SignOf).OfType<Expr>().Distinct()];
        Expr[] all = [.. formulas, .. derivatives, .. landmarks];
        Classify(all, network);
        Expr[] still = Largest(all, Level.Surroundings), moving = Largest(formulas, Level.Time);
        Expr[] movingInSlopes = [.. Largest(derivatives, Level.Time).Except(moving)];

        var numbers = new Uniforms([.. levels.Keys.Where(node => node.Constant is not null)]);
        LaneKernel Kernel(Expr[] outputs, Expr[] given, Layout state) => new(outputs, outputs.Length, new(given), state, numbers);
        (Layout time, Layout species) = (new([Symbols.Time]), Layout.Of(network.Species));
        ofSurroundings = Kernel(still, [], Layout.Of(network.Surroundings));
        ofTime = Kernel(moving, still, time);
        ofTimeForSlopes = Kernel(movingInSlopes, [.. still, .. moving], time);
        rates = Kernel(formulas, [.. still, .. moving], species);
        slopes = Kernel(derivatives, [.. still, .. moving, .. movingInSlopes], species);
        signs = Kernel(landmarks, still, time);

        known = arena.Allocate<Lanes>(still.Length + moving.Length + movingInSlopes.Length);
        timed = known + still.Length;
        timedForSlopes = timed + moving.Length;
        (Slopes, Signs, dependsOnTime) = (derivatives.Length, landmarks.Length, moving.Length > 0);
        SignsDependOnSurroundings = Largest(landmarks, Level.Surroundings).Length > 0;
    }

    enum Level { Number, Surroundings, Time, Species }

    /// <summary>Which slope is the derivative of a process's rate by a species, or by time if that is null. Those that are zero are left out.</summary>
    public (int Process, int? Species, int Slope)[] Partials { get; }

    public int Slopes { get; }

    /// <summary>The number of values that change at <see cref="Landmarks"/>.</summary>
    public int Signs { get; }

    public bool SignsDependOnSurroundings { get; }

    public void SetSurroundings(Lanes* values) => ofSurroundings.Run(null, values, 1, known);

    public void SetTime(Lanes time)
    {
        if (dependsOnTime) ofTime.Run(known, &time, 1, timed);
    }

    public void WriteRates(Lanes* species, Lanes* output) => rates.Run(known, species, 1, output);

    /// <param name="time">The one that was last set.</param>
    public void WriteSlopes(Lanes time, Lanes* species, Lanes* output)
    {
        if (dependsOnTime) ofTimeForSlopes.Run(known, &time, 1, timedForSlopes);
        slopes.Run(known, species, 1, output);
        // A root has an infinite slope at zero, which must not stop the clock.
        for (Lanes* slope = output, end = output + Slopes; slope < end; slope++) *slope &= LaneArithmetic.IsFinite(*slope);
    }

    public void WriteSigns(Lanes time, Lanes* output) => signs.Run(known, &time, 1, output);

    void Classify(Expr[] roots, Network network)
    {
        foreach (Expr node in Expr.InOrder(roots, levels.ContainsKey).Where(node => !levels.ContainsKey(node)))
        {
            levels[node] = node.Name switch
            {
                null => node.Operands.Select(operand => levels[operand]).DefaultIfEmpty().Max(),
                PointFunction.Time => Level.Time,
                var name => network.Surroundings.Contains(name) ? Level.Surroundings : Level.Species,
            };
        }
    }

    /// <summary>The largest parts of some formulas that are of one level.</summary>
    Expr[] Largest(Expr[] roots, Level level) =>
    [
        .. Expr.InOrder(roots).Where(node => levels[node] > level).SelectMany(node => node.Operands).Concat(roots)
            .Where(node => levels[node] == level).Distinct(),
    ];
}
