using System.Runtime.CompilerServices;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Drying;
using HpcDg.Discretization.Elements;
using HpcDg.Discretization.LowerOrders;
using HpcDg.Numerics;

namespace HpcDg.Discretization;

/// <summary>The mass flux at a point of an element, contravariant, and what turns a conserved tracer there into a concentration.</summary>
internal readonly record struct Carriage(Lanes R, Lanes S, Lanes InverseHeight);

/// <summary>What turns the conserved tracers on each side of a face point into concentrations.</summary>
internal readonly record struct FaceCarriage(Lanes InnerInverseHeight, Lanes OuterInverseHeight);

/// <summary>The blocks that one batch passes through. They are reused from batch to batch, and so stay in cache.</summary>
internal sealed unsafe class Workspace
{
    readonly Geometry geometry;
    readonly Metric* metricRoom;
    readonly Lanes* shallowest, wetShare, step, weight, memory;
    readonly Exposure* exposure;

    public Workspace(DgSpace space, int variables)
    {
        (geometry, Variables, MostPoints) = (space.Geometry, variables, (space.HighestDegree + 3) * (space.HighestDegree + 3));
        int points = MostPoints, width = variables + 3;
        Arena arena = space.Arena;
        Lanes* Block(int size) => arena.Allocate<Lanes>(size);

        Terms = Block(4 * points * variables);
        Room = Block(points * width);
        Scratch = Block(points * width);
        Inner = Block(points * width);
        Outer = Block(points * width);
        Primitives = Block(points * width);
        Values = Block(points * width);
        Rates = Block(points * width);
        Next = Block(points * variables);
        shallowest = Block(1);
        step = Block(1);
        weight = Block(1);
        memory = Block(1);
        *(wetShare = Block(1)) = Lanes.One;
        exposure = arena.Allocate<Exposure>(1);
        metricRoom = arena.Allocate<Metric>(points);
        Carriage = arena.Allocate<Carriage>(points);
        FaceCarriage = arena.Allocate<FaceCarriage>(points);
    }

    /// <summary>The conserved variables at a point: the water's, then the tracers.</summary>
    public int Variables { get; }

    /// <summary>Enough for any rule in use, the over-integration of errors included, and for the points of all faces.</summary>
    public int MostPoints { get; }

    /// <summary>The current batch's state at its nodes.</summary>
    public Lanes* Nodal { get; private set; }

    /// <summary>The current batch's state at its operator's points.</summary>
    public Lanes* State { get; private set; }

    public Metrics Metrics { get; private set; }

    /// <summary>The least height of water met in the current batch.</summary>
    public ref Lanes Shallowest => ref *shallowest;

    /// <summary>How long the current batch's terms will act in an explicit stage; otherwise zero. A vector passed on the stack straddles cache lines.</summary>
    public ref Lanes Step => ref *step;

    /// <summary>The time for which they count in the budgets.</summary>
    public ref Lanes Weight => ref *weight;

    /// <summary>The stage's <see cref="Stages.Stage.FromMemory"/>, in the lanes that move.</summary>
    public ref Lanes Memory => ref *memory;

    /// <summary>During a stage, the lanes of the current batch that are not plainly wet.</summary>
    public ref Exposure Exposure => ref *exposure;

    /// <summary>During a stage, the share of each element on which <see cref="State"/> stands for water.</summary>
    public ref Lanes WetShare => ref *wetShare;

    /// <summary>What an <see cref="ElementOperator"/> integrates.</summary>
    public Lanes* Terms { get; }

    public Lanes* Rates { get; }

    /// <summary>The next state at the nodes, until the participants of a sweep take it over.</summary>
    public Lanes* Next { get; }

    /// <summary>The state inside each face point.</summary>
    public Lanes* Inner { get; }

    public Lanes* Outer { get; }

    /// <summary>The fields that formulas see, and then h.</summary>
    public Lanes* Primitives { get; }

    /// <summary>What formulas return.</summary>
    public Lanes* Values { get; }

    public Carriage* Carriage { get; }

    public FaceCarriage* FaceCarriage { get; }

    /// <summary>Any call may overwrite this.</summary>
    public Lanes* Scratch { get; }

    /// <summary>Holds <see cref="State"/> during a stage, and is free outside one.</summary>
    public Lanes* Room { get; }

    /// <summary>Makes a batch the current one.</summary>
    /// <param name="interpolation">Takes the place of the operator's.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Load(Batch batch, Field state, RaggedMap? interpolation = null)
    {
        Nodal = state.Of(batch);
        if (interpolation is null) State = batch.Operator.AtPoints(Nodal, Room, Variables, Scratch);
        else interpolation.Apply(Nodal, State = Room);
        Shallowest = Lanes.One;
        LoadMetrics(batch);
    }

    /// <summary>Returns <see cref="State"/> as a copy that may be changed, where it was the nodes themselves.</summary>
    public Lanes* OwnState(int points)
    {
        new Span<Lanes>(State, points * Variables).CopyTo(new(Room, points * Variables));
        return State = Room;
    }

    public void LoadMetrics(Batch batch, Cubature? rule = null) => Metrics = geometry.MetricsAt(batch, (rule ?? batch.Operator.Rule).Points, metricRoom);

    public Lanes Area(Cubature rule)
    {
        Lanes one = Lanes.One;
        return Integral(rule, &one, stride: 0);
    }

    /// <summary>The integral over the current batch's elements of one variable given at their points.</summary>
    public Lanes Integral(Cubature rule, Lanes* values, int stride)
    {
        Lanes sum = Lanes.Zero;
        for (int p = 0; p < rule.Weights.Length; p++) sum = LaneArithmetic.Fma(rule.Weights[p] * Metrics[p].Jacobian, values[p * stride], sum);
        return sum;
    }
}
