namespace HpcDg.Discretization.Limiters;

/// <summary>Limits the species of any method after each step.</summary>
internal interface ITracerLimiter
{
    SpeciesBounds Bounds { get; }

    /// <summary>Hears that an explicit step begins.</summary>
    void Begin()
    {
    }

    /// <summary>Collective. Limits the state that a step has left.</summary>
    void Finish(double start, double end)
    {
        Bounds.Admit(start, end);
        Apply();
    }

    /// <summary>Collective. Limits a state that has changed in any way, as by split chemistry.</summary>
    void Apply();
}
