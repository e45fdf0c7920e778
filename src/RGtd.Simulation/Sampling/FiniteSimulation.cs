using RGtd.CompilerServices;

namespace RGtd.Simulation;

/// <summary>A finite problem as a simulator, whose states are their numbers.</summary>
internal readonly struct FiniteSimulation : ISimulation<int>
{
    private readonly ProblemSampler _sampler;

    // The features of each state that are not 0; null for one-hot states.
    private readonly FeatureEntries[]? _features;

    private FiniteSimulation(ProblemSampler sampler, FeatureEntries[]? features) =>
        (_sampler, _features) = (sampler, features);

    public int Active => 0;

    public bool HasActions => _sampler.IsByAction;

    /// <param name="isControl">Whether the learner chooses the actions, and not the problem's behavior.</param>
    public static Simulator Of(FiniteProblem problem, bool isControl)
    {
        static FeatureEntries Listed(double[] row) =>
            new([.. Enumerable.Range(0, row.Length).Where(i => row[i] != 0)], Array.FindAll(row, value => value != 0));
        FeatureEntries[]? features = problem.IsTabular ? null : Array.ConvertAll(problem.FeatureRows, Listed);

        bool[][] actions = Array.ConvertAll(problem.Terminal, _ => new bool[problem.ActionCount]);
        Array.ForEach(problem.Edges, edge => actions[edge.State][edge.Action] = true);
        bool lacksSome = isControl && actions.Any(own => own.Contains(true) && own.Contains(false));

        var declared = new GtdProblemAttribute
        {
            Features = problem.FeatureCount,
            Active = Math.Max(1, features?.Max(own => own.Indices.Length) ?? 1),
            Actions = isControl ? problem.ActionCount : 0,
            Discount = problem.Discount,
            TimeLimit = problem.ControlTimeLimit ?? 0,
        };
        var code = new FiniteSimulation(new(problem, Sampling.Trajectory, byAction: isControl), features);
        return new Simulator<int, FiniteSimulation>(problem.FullName, declared, code)
        {
            HasValues = features is not null,
            ActionsOf = lacksSome ? state => actions[state] : null,
        };
    }

    public int Start(Random random) => _sampler.DrawStart(((SplitMix)random).NextBits());

    public Outcome<int> Step(in int state, int action, Random random)
    {
        int distribution = _sampler.IsByAction ? (state * _sampler.Problem.ActionCount) + action : state;
        ref readonly Move move = ref _sampler.Table.Draw(distribution, ((SplitMix)random).NextBits());
        DrawnStep step = _sampler.Describe(move.Edge, isFirst: false);
        var outcome = new Outcome<int>(move.Rows.To, step.Reward, Terminated: step.Terminated);
        return _sampler.IsByAction ? outcome : outcome with
        {
            Ratio = step.Ratio,
            TargetProbability = step.TargetProbability,
            BehaviorProbability = step.BehaviorProbability,
        };
    }

    public void Encode(in int state, Span<int> indices, Span<double> values)
    {
        // Where a state has fewer features than others, the rest have the value 0.
        indices.Fill(_features is null ? state : 0);
        _features?[state].Indices.CopyTo(indices);
        _features?[state].Values.CopyTo(values);
    }
}
