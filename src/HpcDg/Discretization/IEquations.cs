using HpcDg.Algebra;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Limiters;
using HpcDg.Discretization.Stages;

namespace HpcDg.Discretization;

/// <summary>A problem discretised in space by any method, as steppers and budgets see it. Every method is collective.</summary>
internal interface IEquations
{
    ISpace Space { get; }

    ISolution Solution { get; }

    /// <summary>The conserved variables. A stage may put another field in its place.</summary>
    Field State { get; }

    /// <summary>The depth at the nodes, where there is water.</summary>
    Field? Bed { get; }

    /// <summary>The terms that count in the rates of change, in the measured rates and in the budgets.</summary>
    Terms Terms { get; set; }

    Watch Watch { get; }

    Phases Phases { get; }

    /// <summary>How much of each conserved variable has come in through the boundaries.</summary>
    Tally Inflow { get; }

    /// <summary>How much of each species the sources have made; and after those, if it has point sources, how much water.</summary>
    Tally Made { get; }

    /// <summary>Of the linear solves that the rates of change themselves need. A restart sets it.</summary>
    SolverStatistics Statistics { get; set; }

    /// <summary>What limits the species after each step.</summary>
    ITracerLimiter? Limiter => null;

    /// <summary>Makes room for stages that keep their memory.</summary>
    void KeepThreeStates();

    /// <summary>Advances the solution by one stage, and looks for faults. The last of a step also measures the rates.</summary>
    void Advance(in Stage stage);

    /// <summary>Writes the rates of change of any state. They count in the budgets for the time <paramref name="weight"/>.</summary>
    void Evaluate(double time, Field state, Field rates, double weight = 0);

    /// <summary>Does for a state that was solved for what the last stage of an explicit step does for its own.</summary>
    void Conclude(double time);

    /// <summary>Measures the rates that the present state would have at a given time, and changes nothing.</summary>
    void Measure(double time);

    /// <summary>Looks for faults in the present state.</summary>
    void Inspect(double time);

    /// <summary>The integral of each conserved variable, by the rule under which the scheme conserves it; for eta, of h.</summary>
    double[] Contents();
}
