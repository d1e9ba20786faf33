namespace HpcDg.Cases;

/// <summary>Hears how a run is getting on. It is called on every rank.</summary>
internal interface IRunObserver
{
    /// <summary>Something that the user should know, and that is not an error.</summary>
    void Note(string text);

    /// <summary>Stepping begins at the simulated time <paramref name="now"/>, which is after the start in a restart.</summary>
    void Start(string title, double start, double now, double end);

    /// <summary>Called after every step. It must be cheap, and allocate nothing when it prints nothing.</summary>
    void Advance(double time, long steps);
}
