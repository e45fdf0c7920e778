namespace RGtd.Analysis;

/// <summary>The step sizes to try when none is given, and how long to try them.</summary>
internal static class StepSizeSearch
{
    public const int Candidates = 16;

    /// <summary>The search stops this near the closed form, well inside what counts as converged.</summary>
    public const double GoodEnough = 0.005;

    private const int MostEpochs = 10_000;
    private const double MostWork = 5e9;

    /// <summary>Powers of two, down from about the step that makes one update overshoot.</summary>
    public static IEnumerable<Setting> For(Algorithm algorithm, double meanSquaredLength)
    {
        double penalty = algorithm.Name switch
        {
            "rgtd" or "ridge" or "tdrc" => algorithm.Parameter!.Value,
            "rgtd-reduced" => 1 / algorithm.Parameter!.Value,
            _ => 0,
        };
        double stiffness = meanSquaredLength * Math.Max(1, penalty) * Math.Max(1, algorithm.StepRatio);
        int top = Math.Clamp(Math.ILogB(1 / stiffness), -900, 900);
        Setting Candidate(int rank) => new(algorithm, StepSize.Constant(Math.ScaleB(1, top - rank)));
        return Enumerable.Range(0, Candidates).Select(Candidate);
    }

    /// <summary>
    /// The cap on epochs: some ten seconds of work for each algorithm. A sparse update costs as much as 200 features.
    /// </summary>
    public static int EpochCap(TransitionLog log, long rows)
    {
        double workPerRow = log.Features.IsOneHot ? 200 : Math.Max(48, log.FeatureCount);
        return (int)Math.Clamp(MostWork / (rows * workPerRow), 1, MostEpochs);
    }
}
