using HpcDg.Discretization;
using HpcDg.Output.Checkpoints;

namespace HpcDg.Output;

/// <summary>What the files of a run are written from. A run that adapts has another each time that it is wired anew.</summary>
/// <param name="View">What the field files show.</param>
/// <param name="Records">What checkpoints carry besides the solution.</param>
internal sealed record Subject(ISolution Solution, IView View, IReadOnlyList<IStoredRecord> Records, StationSet Stations, FieldDegrees? Degrees = null);
