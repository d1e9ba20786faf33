using System.Text.Json.Nodes;
using HpcDg.Discretization;
using HpcDg.Meshes;
using HpcDg.Output;
using HpcDg.Output.Analysis;
using HpcDg.Output.Checkpoints;

namespace HpcDg.Cases.Adapting;

/// <summary>What the table <c>[adapt]</c> asks for.</summary>
internal interface IAdaptSettings
{
    /// <summary>Collective. The simulation holds the initial state, on the case's own mesh and order.</summary>
    IAdapter Begin(Simulation simulation);
}

/// <summary>What adapts a run. It says on which elements and degrees the run goes on; the simulation does the rest. Every method is collective.</summary>
internal interface IAdapter
{
    /// <summary>Asked before each step, and after each steady solve, again and again until it returns null.</summary>
    Rewiring? Decide(Simulation simulation, Action<string> note);

    /// <summary>Takes up a checkpoint, and returns what it was written on. The checkpoint's own state is then loaded into that.</summary>
    Rewiring Resume(Simulation simulation, StoredLayout stored);

    /// <summary>Adds what a checkpoint must carry for the same decisions to follow.</summary>
    void Save(Dictionary<string, double> carried);

    /// <summary>Null unless each field has a degree of its own.</summary>
    FieldDegrees? Degrees => null;

    /// <summary>The summary's table <c>adapt</c>.</summary>
    JsonObject Report(Simulation simulation);

    /// <summary>Writes what it leaves beside the results of a run.</summary>
    void Conclude(RunFolder folder)
    {
    }
}

/// <summary>This rank's elements from now on, and their degrees.</summary>
/// <param name="Mesh">The very part that the run has, if the elements stay as they are.</param>
/// <param name="Transfer">Null to lay the case's initial state afresh.</param>
internal sealed record Rewiring(MeshPart Mesh, byte[] Degrees, ITransfer? Transfer)
{
    /// <summary>If given, the mean depth that the bed of each element is to have.</summary>
    public double[]? MeanDepths { get; init; }
}

/// <summary>Takes what a run holds in its elements from one wiring to the next. Every method is collective.</summary>
internal interface ITransfer
{
    void Carry(ISolution before, ISolution after);

    /// <summary>Highest values, or the sums of a harmonic analysis. They stay as they are where only the degrees change.</summary>
    void Carry(NodalRecord before, NodalRecord after);
}
