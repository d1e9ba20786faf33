using HpcDg.Algebra;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Implicit;
using HpcDg.Messages;
using HpcDg.Numerics;
using HpcDg.Parallel;
using HpcDg.Physics;

namespace HpcDg.Discretization.Hybrid;

/// <summary>
/// The rates and the stages of the hybrid scheme, group by group. A group's systems are built when they are first needed.
/// </summary>
internal sealed unsafe class HybridStageSolver : IStageSolver
{
    readonly DgOperator equations;
    readonly DgSpace space;
    readonly Coefficients coefficients;
    readonly Surroundings surroundings;
    readonly SolverSettings settings;
    readonly Part[] parts;
    readonly Audit audit;
    SolverStatistics statistics;

    /// <summary>Collective. It takes diffusion alone unless the coefficients advect.</summary>
    public HybridStageSolver(DgOperator equations, Problem problem, Coefficients coefficients, SolverSettings settings)
    {
        DgSolution solution = equations.Solution;
        (this.equations, space, this.coefficients, this.settings) = (equations, solution.Space, coefficients, settings);
        (surroundings, audit) = (new(solution, problem), new(equations, problem.Species.Count));
        Transport = new(solution, coefficients, surroundings);
        (int[] Species, Dependence Dependence)[] groups =
        [
            .. from tier in Coupling.Tiers(problem, diffusionAlone: !coefficients.Advects)
               from variables in tier.Groups
               let species = Array.ConvertAll(variables, variable => variable - solution.Flow.Variables)
               where coefficients.Advects || problem.Diffusing.Contains(species[0])
               // The groups see for themselves when their transport changes.
               select (species, coefficients.Advects ? tier.Dependence : Dependence.Constant),
        ];
        space.Ranks.Together(() => RequireRoom(groups.Sum(group => Math.Pow(group.Species.Length, 2))));
        parts = [.. groups.Select(group => new Part(new(solution, problem, group.Species, coefficients, Transport), group.Dependence))];
        Groups = [.. parts.Select(part => part.Group)];
    }

    public SolverStatistics Statistics { get => statistics; set => statistics = value; }

    public LocalOperator Transport { get; }

    public HybridGroup[] Groups { get; }

    public void Evaluate(double time, Field state, Field rates, double weight)
    {
        FindTraces(time, state, mayReuse: false);
        space.Values(rates).Clear();
        audit.Clear();
        foreach (HybridGroup group in Groups) audit.Take(group, rates);
        audit.Total();
        audit.Book(weight);
    }

    public void Solve(in ImplicitStage stage, Field state, double weight)
    {
        // Diffusion leaves the water, and any species without it, as they are known.
        if (!coefficients.Advects) space.Copy(stage.Known, state);
        SetTime(stage.Time, state);

        // A long step from a rough state has so large a right-hand side that the tolerance can leave a gap in the budget.
        for (int pass = 0; pass == 0 || (pass == 1 && !stage.IsSteady && audit.Gap(stage.Step) > 10 * settings.Tolerance); pass++)
        {
            audit.Clear();
            foreach (Part part in parts)
            {
                if (pass == 0) part.Group.Load(state);
                SolverOf(part).Solve(stage, ref statistics);
                audit.Take(part.Group, known: stage.IsSteady ? null : stage.Known);
            }
            audit.Total();
        }
        foreach (HybridGroup group in Groups) group.Store(state, stage.Time);
        audit.Book(weight);
    }

    public LinearSystem FirstSystem(in ImplicitStage stage, Field state)
    {
        if (parts.Length == 0) throw new InputException("Nothing diffuses, so this scheme has no system to solve.");
        Field guess = coefficients.Advects ? state : stage.Known;
        SetTime(stage.Time, guess);
        Groups[0].Load(guess);
        return SolverOf(parts[0]).FirstSystem(stage);
    }

    /// <summary>Collective. Gives every group the concentrations of a state, and the traces that balance their fluxes.</summary>
    /// <param name="mayReuse">
    /// Whether to keep those of the stage that gave this state, which a restart would not have to the last bit.
    /// </param>
    public void FindTraces(double time, Field state, bool mayReuse)
    {
        SetTime(time, state);
        foreach (Part part in parts)
        {
            HybridGroup group = part.Group;
            if (mayReuse && group.Holds(state, time)) continue;
            TraceSystem system = part.Held ??= new(group, Transport, local: null, settings, equations.Phases);
            group.Load(state);
            system.Assemble(step: 0);
            Array.Clear(system.Imbalance);
            foreach (Batch batch in space.Batches)
            {
                group.Enter(batch, group.Traces);
                group.Transport(batch, group.Concentrations(batch));
                group.Skeleton.Add(batch, group.Moments, system.Imbalance);
            }
            Solved solved = system.Solve();
            statistics += new SolverStatistics(1, solved.Iterations, solved.Iterations, solved.Residual);
        }
    }

    void SetTime(double time, Field state)
    {
        coefficients.Update(time, state, equations.Watch);
        surroundings.Update(time, state);
        foreach (HybridGroup group in Groups) group.Sources.SetTime(time);
    }

    GroupSolver SolverOf(Part part) => part.Solver ??= new(part.Group, Transport, part.Dependence, settings, equations.Phases);

    /// <summary>The local factors, and the matrix of the traces with its own.</summary>
    void RequireRoom(double speciesSquared)
    {
        double values =
            space.Batches.Sum(batch => batch.Count * (Math.Pow(batch.Operator.Nodes, 2) + 2 * Math.Pow(batch.Operator.FacePoints, 2)));
        if (MachineMemory.Shortage(sizeof(double) * speciesSquared * values) is { } shortage)
            throw new InputException($"The matrices of HDG on one rank need {shortage}. Use more machines, fewer cells or a lower order.");
    }

    sealed record Part(HybridGroup Group, Dependence Dependence)
    {
        public GroupSolver? Solver { get; set; }

        /// <summary>For the traces of given concentrations.</summary>
        public TraceSystem? Held { get; set; }
    }
}
