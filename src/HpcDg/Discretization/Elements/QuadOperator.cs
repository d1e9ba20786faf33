using System.Reflection.Emit;
using HpcDg.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace HpcDg.Discretization.Elements;

/// <summary>
/// One-dimensional matrices applied line by line. With N + 1 Gauss points each way the mass matrix of any bilinear quad is
/// diagonal at the points, so rates are found there and carried back to the nodes.
/// </summary>
internal sealed unsafe class QuadOperator : ElementOperator
{
    readonly LineMatrices line;
    readonly LaneMatrix alongR, alongS;
    readonly LaneMatrix? ownFlux;
    readonly TensorMatrix projection;
    readonly ByVariables<Integrator>? compiled;

    public QuadOperator(ReferenceElement element, Integration integration, Form form)
        : base(element, integration, Cubature.Product(LineRuleOf(element.Degree + 1, integration), LineRuleOf(element.Degree + 1, integration)))
    {
        line = new(element.Line, FaceRule, form);
        (Interpolation, projection) = (new TensorMatrix(line.ToPoints, line.ToPoints), new TensorMatrix(line.ToNodes, line.ToNodes));
        Matrix<double> onLine = line.ToPoints * line.Divergence.Append(line.Lift);

        int n = FaceRule.Count, faces = 3 * Points;
        IEnumerable<int> lines = Enumerable.Range(0, n);
        IEnumerable<int> LineR(int j, int first) => lines.Select(i => first + j * n + i);
        IEnumerable<int> LineS(int i, int first) => lines.Select(j => first + j * n + i);
        // Faces run anticlockwise, so the top and the left run against their axes.
        int[] EndsR(int j, int first) => [first + 4 * n - 1 - j, first + n + j];
        int[] EndsS(int i, int first) => [first + i, first + 3 * n - 1 - i];

        alongR = new(onLine, [.. lines.Select(j => new Placement(LineR(j, 0), [.. LineR(j, 0), .. EndsR(j, faces)]))]);
        alongS = new(onLine, [.. lines.Select(i => new Placement(LineS(i, 0), [.. LineS(i, Points), .. EndsS(i, faces)]))]);
        if (form == Form.Strong)
        {
            ownFlux = new(
                line.OwnFlux,
                [.. lines.Select(j => new Placement(EndsR(j, 0), LineR(j, 0))), .. lines.Select(i => new Placement(EndsS(i, 0), LineS(i, Points)))]);
        }
        if (Points <= UnrolledProduct.MostChained) compiled = new(Compile);
    }

    delegate void Integrator(Lanes* terms, Lanes* rates, Lanes* inverseJacobians);

    public override double Stiffness => line.Stiffness;

    public override ILaneMap Interpolation { get; }

    public override ILaneMap Projection => projection;

    /// <summary>A higher degree is projected and not sampled, or the curl of a streamfunction would diverge at Lobatto points.</summary>
    public override ILaneMap Gradient(int degree)
    {
        ReferenceLine from = ReferenceElement.Of(Shape, degree).Line, own = Element.Line;
        Matrix<double> value = from.Interpolation(FaceRule.Points), slope = from.Derivative(FaceRule.Points);
        if (degree > Degree) value = own.Interpolation(FaceRule.Points) * own.FromModes * from.ToModes.SubMatrix(0, Degree + 1, 0, degree + 1);
        return new Stacked(new TensorMatrix(slope, value), new TensorMatrix(value, slope), Points);
    }

    public override ILaneMap ModalScaling(Func<int, double> factor)
    {
        Matrix<double> onLine = line.ModalScaling(factor);
        return new TensorMatrix(onLine, onLine);
    }

    public override void Integrate(Lanes* terms, Metric* metrics, Lanes* rates, int variables, Lanes* scratch)
    {
        if (Nodes == 1)
        {
            IntegrateMean(terms, metrics->InverseJacobian, rates, variables);
            return;
        }
        if (ownFlux is not null)
        {
            ownFlux.Apply(terms, scratch, variables);
            SubtractOwnFlux(terms, scratch, variables);
        }
        if (compiled is not null) compiled[variables](terms, rates, &metrics->InverseJacobian);
        else IntegrateByPasses(terms, metrics, rates, variables, scratch);
    }

    /// <summary>The arithmetic of <see cref="IntegrateByPasses"/>, with all that is between the terms and the rates in registers.</summary>
    Integrator Compile(int variables) => LaneRoutine.Compile<Integrator>(nameof(Integrate), variables, routine => routine.ForEachVariable(0, variables, () =>
    {
        Func<int, LocalBuilder> fromR = routine.Multiply(alongR.Block, routine.Load);
        var atPoints = new LocalBuilder[Points];
        routine.Multiply(alongS.Block, routine.Load, (point, fromS) =>
        {
            LocalBuilder sum = routine.Add(routine.Add(fromR(point), fromS), routine.Load(2 * Points + point));
            atPoints[point] = routine.Scale(sum, point * sizeof(Metric) / sizeof(Lanes));
            if (IsCollocated) routine.Store(point, atPoints[point]);
        });
        if (!IsCollocated) routine.Multiply(projection.Passes[1], routine.Multiply(projection.Passes[0], point => atPoints[point]), routine.Store);
    }));

    void IntegrateByPasses(Lanes* terms, Metric* metrics, Lanes* rates, int variables, Lanes* scratch)
    {
        alongR.Apply(terms, rates, variables);
        alongS.Apply(terms, scratch, variables);

        Lanes* sources = terms + 2 * Points * variables, atPoints = IsCollocated ? rates : terms;
        for (nint point = 0, i = 0; point < Points; point++)
        {
            Lanes scale = metrics[point].InverseJacobian;
            for (nint end = i + variables; i < end; i++) atPoints[i] = (rates[i] + scratch[i] + sources[i]) * scale;
        }
        if (!IsCollocated) projection.Apply(atPoints, rates, variables, scratch);
    }

    /// <summary>With one node there are no lines: only the source and the four faces count.</summary>
    static void IntegrateMean(Lanes* terms, Lanes inverseJacobian, Lanes* rates, nint variables)
    {
        for (Lanes* end = rates + variables; rates < end; rates++, terms++)
        {
            Lanes outflow = terms[3 * variables] + terms[4 * variables] + (terms[5 * variables] + terms[6 * variables]);
            *rates = (terms[2 * variables] - 0.5 * outflow) * inverseJacobian;
        }
    }

    sealed class Stacked(TensorMatrix first, TensorMatrix second, int points) : ILaneMap
    {
        public void Apply(Lanes* input, Lanes* output, int variables, Lanes* scratch)
        {
            first.Apply(input, output, variables, scratch);
            second.Apply(input, output + points * variables, variables, scratch);
        }
    }
}
