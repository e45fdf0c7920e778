namespace RGtd.Simulation;

/// <summary>The stream of a finite problem's first run, as lines of CSV.</summary>
internal sealed class ProblemLog
{
    // A region that the stream has stayed out of for so long may have been left for good.
    private const long LongestAbsence = 100_000_000;

    private const string Step = "state,action,reward,next_state,terminated,target_prob,behavior_prob";

    private readonly FiniteProblem _problem;
    private readonly ImmutableArray<FiniteProblem> _targets;
    private readonly ProblemSampler _sampler;
    private readonly Regions _regions;
    private readonly string[] _features;
    private ulong _counter;
    private int _state = -1;

    public ProblemLog(FiniteProblem problem, Sampling sampling, long seed)
    {
        _problem = problem;
        _targets = problem.Targets.IsEmpty ? [problem] : problem.Targets;
        _sampler = new(problem.Whole ?? problem, sampling);
        _regions = new(_sampler, _targets);
        _features = Array.ConvertAll(problem.FeatureRows, Cells);
        _counter = SplitMix.Key(seed, 0);
    }

    private bool HasEpisodes => !_sampler.IsIid && _problem.Terminal.Contains(true);

    public static string Cells(double[] values) => string.Concat(values.Select(value => Invariant($",{value}")));

    public static string FeatureNames(int count) => string.Concat(
        from stem in (string[])["phi", "next_phi"]
        from feature in Enumerable.Range(0, count)
        select Invariant($",{stem}_{feature}"));

    /// <summary>The header, and then rows without end.</summary>
    public IEnumerable<string> Lines(CancellationToken cancellation)
    {
        bool hasEpisodes = HasEpisodes;
        bool isWide = !_problem.Targets.IsEmpty;
        yield return (hasEpisodes ? "episode," : "") + (isWide ? WideHeader() : Step) + FeatureNames(_problem.FeatureCount);

        for (long episode = 0; ;)
        {
            int index = isWide ? NextEdge() : NextEdgeInRegion(cancellation);
            Edge edge = _problem.Edges[index];
            string label = hasEpisodes ? Invariant($"{episode},") : "";
            yield return label + (isWide ? WideRow(index) : Row(edge)) + _features[edge.State] + _features[edge.Next];
            episode += _problem.Terminal[edge.Next] ? 1 : 0;
        }
    }

    private int NextEdge() => _sampler.Step(ref _counter, ref _state).Edge;

    /// <summary>By its place among the problem's own edges.</summary>
    private int NextEdgeInRegion(CancellationToken cancellation)
    {
        for (long absence = 0; absence < LongestAbsence; absence++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (_regions.Having(NextEdge()) is [var own])
            {
                return own.Edge;
            }
        }

        throw new ArgumentException(
            Invariant($"target '{_problem.Name}': the behavior stayed out of its region for {LongestAbsence:N0} steps."));
    }

    private string Row(Edge edge)
    {
        string step = Invariant($"{edge.State},{edge.Action},{edge.Reward},{edge.Next},{(_problem.Terminal[edge.Next] ? 1 : 0)}");
        return step + Cells([_problem.Target[edge.State][edge.Action], _problem.Behavior[edge.State][edge.Action]]);
    }

    private string WideHeader() => "state,action,next_state,behavior_prob" + string.Concat(
        from target in _targets
        from role in (string[])["reward", "terminated", "target_prob"]
        select "," + CsvText.Cell($"{role}_{target.Name}"));

    /// <summary>A target's cells are blank outside its region.</summary>
    private string WideRow(int index)
    {
        string[] ofTargets = [.. _targets.Select(_ => ",,,")];
        foreach ((int place, int ownIndex) in _regions.Having(index))
        {
            FiniteProblem target = _targets[place];
            Edge own = target.Edges[ownIndex];
            ofTargets[place] = Cells([own.Reward, target.Terminal[own.Next] ? 1 : 0, target.Target[own.State][own.Action]]);
        }

        Edge edge = _problem.Edges[index];
        string step = Invariant($"{edge.State},{edge.Action},{edge.Next},{_problem.Behavior[edge.State][edge.Action]}");
        return step + string.Concat(ofTargets);
    }
}
