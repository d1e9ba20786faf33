namespace HpcDg.Output.Checkpoints;

/// <summary>A table that checkpoints carry besides the solution, with some rows for each element.</summary>
internal interface IStoredRecord
{
    string Name { get; }

    /// <summary>The numbers in each row.</summary>
    int Variables { get; }

    /// <summary>An element's rows.</summary>
    int Nodes(int element);

    /// <summary>Whether a checkpoint holds this same record so far.</summary>
    bool Continues(RunClock clock);

    void Export(int element, Span<double> values);

    void Import(int element, Span<double> values);
}
