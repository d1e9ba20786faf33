using HpcDg.Discretization.Batches;
using HpcDg.Parallel;

namespace HpcDg.Discretization;

/// <summary>Where one rank keeps the values of a method: in the rows of a <see cref="Field"/>, of which spare lanes hold sane numbers.</summary>
internal interface ISpace
{
    Communicator Ranks { get; }

    /// <summary>The rows of a field without its ghosts.</summary>
    int Rows { get; }

    /// <summary>The points of one field over the whole mesh.</summary>
    long GlobalNodes { get; }

    /// <summary>Over all ranks.</summary>
    int HighestDegree { get; }

    Field NewField(int variables);

    /// <summary>Where any field holds a node of an element, numbered as in its reference element. It lies within <see cref="Rows"/>.</summary>
    int Slot(int element, int node);
}
