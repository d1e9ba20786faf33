using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using HpcDg.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace HpcDg.Discretization.Elements;

/// <summary>
/// The matrices of one shape and degree. A stage evaluates its terms at the operator's points, into one block of
/// [r flux][s flux][source][face flux], and <c>Integrate</c> turns the block into rates of change at the nodes.
/// Fluxes are contravariant, sources carry the Jacobian, and face fluxes half the face's length.
/// </summary>
internal abstract unsafe class ElementOperator
{
    static readonly ConcurrentDictionary<(Shape, int, Integration, Form), ElementOperator> Known = new();

    readonly ConcurrentDictionary<object, object> derived = new();

    protected ElementOperator(ReferenceElement element, Integration integration, Cubature rule)
    {
        (Element, Rule, IsCollocated) = (element, rule, integration == Integration.QuadratureFree);
        (Shape, Degree) = (element.Shape, element.Degree);
        FaceRule = LineRuleOf(element.Line.Nodes.Count, integration);
        (Nodes, Points, Faces) = (element.Nodes.Length, rule.Points.Length, element.Shape.Corners);
        FacePoints = Faces * FaceRule.Count;

        Matrix<double> alongFace = element.Line.Interpolation(FaceRule.Points);
        InnerTrace = new(alongFace, [.. element.FaceNodes.Select((nodes, face) => new Placement(PointsOfFace(face), nodes))]);
        OuterTrace = IsCollocated ? null : LaneMatrix.Repeated(alongFace, Faces);
    }

    public ReferenceElement Element { get; }

    public Shape Shape { get; }

    public int Degree { get; }

    /// <summary>Whether the points are the nodes.</summary>
    public bool IsCollocated { get; }

    public Cubature Rule { get; }

    public LineRule FaceRule { get; }

    public int Nodes { get; }

    public int Points { get; }

    public int Faces { get; }

    /// <summary>The points of all faces together.</summary>
    public int FacePoints { get; }

    /// <summary>From an element's nodes to its face points.</summary>
    public LaneMatrix InnerTrace { get; }

    /// <summary>From the neighbours' face nodes to the face points; null where they are the same.</summary>
    public LaneMatrix? OuterTrace { get; }

    /// <summary>The fastest decay of the discrete equations, over (speed * perimeter / area). See docs/methods.md.</summary>
    public abstract double Stiffness { get; }

    /// <summary>From nodes to points.</summary>
    public abstract ILaneMap Interpolation { get; }

    /// <summary>From points to the nodal values of their L2 projection.</summary>
    public abstract ILaneMap Projection { get; }

    /// <summary>Each is made once in a process, so a run that is wired anew finds its kernels compiled.</summary>
    public static ElementOperator Create(Shape shape, int degree, Integration integration, Form form) =>
        Known.GetOrAdd((shape, degree, integration, form), _ => ReferenceElement.Of(shape, degree) switch
        {
            ReferenceTriangle triangle => new TriangleOperator(triangle, integration, form),
            ReferenceInterval interval => new IntervalOperator(interval, integration, form),
            var quad => new QuadOperator(quad, integration, form),
        });

    /// <summary>Something that follows from this operator and a key alone, and never changes. It too is made once.</summary>
    public T Derived<TKey, T>(TKey key, Func<ElementOperator, T> make) where T : class => (T)derived.GetOrAdd((typeof(T), key), _ => make(this));

    /// <summary>Returns the values at the points: in <paramref name="output"/>, or in place when the points are the nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes* AtPoints(Lanes* nodal, Lanes* output, int variables, Lanes* scratch)
    {
        if (IsCollocated || Nodes == 1) return nodal;
        Interpolation.Apply(nodal, output, variables, scratch);
        return output;
    }

    /// <summary>From one variable at the nodes of a polynomial of any degree, to its [r derivatives][s derivatives] at the points.</summary>
    public virtual ILaneMap Gradient(int degree) => new LaneMatrix(Derivatives(ReferenceElement.Of(Shape, degree)));

    /// <summary>Multiplies each mode by a factor that depends on its degree.</summary>
    public abstract ILaneMap ModalScaling(Func<int, double> factor);

    /// <summary>Applies the inverse mass matrix to the volume and face integrals. The terms are used up.</summary>
    public abstract void Integrate(Lanes* terms, Metric* metrics, Lanes* rates, int variables, Lanes* scratch);

    /// <summary>The same for a caller that will multiply the rates by a factor. What is common to all of them may be moved into that.</summary>
    public virtual void Integrate(Lanes* terms, Metric* metrics, Lanes* rates, int variables, Lanes* scratch, ref Lanes factor) =>
        Integrate(terms, metrics, rates, variables, scratch);

    /// <summary>Where the Jacobian is constant, what <c>Integrate</c> does before it divides by that, as one matrix; otherwise null.</summary>
    public virtual Matrix<double>? Integrals() => null;

    public IEnumerable<int> PointsOfFace(int face) => Enumerable.Range(face * FaceRule.Count, FaceRule.Count);

    protected static LineRule LineRuleOf(int count, Integration integration) =>
        integration == Integration.QuadratureFree ? LineRule.Lobatto(count) : LineRule.Gauss(count);

    protected Matrix<double> Derivatives(ReferenceElement from) => from.DerivativeR(Rule.Points).Stack(from.DerivativeS(Rule.Points));

    /// <summary>The strong form lifts the numerical flux less the element's own.</summary>
    protected void SubtractOwnFlux(Lanes* terms, Lanes* own, int variables)
    {
        Lanes* numerical = terms + 3 * Points * variables;
        for (int i = 0; i < FacePoints * variables; i++) numerical[i] -= own[i];
    }
}
