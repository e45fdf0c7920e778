namespace RGtd.Analysis;

/// <summary>Judges a learner's weights against the scale of its log and, where there is one, the log's closed form.</summary>
internal sealed class Assessor(LogPasses passes, bool hasClosedForm)
{
    // No sound estimate is this many times the largest reward, or this many times the size of the closed form.
    private const double BeyondRewards = 1e12;
    private const double BeyondClosedForm = 1e3;

    private readonly Dictionary<Algorithm, (AffineNorm Distance, double? StartValue)> _goals = [];

    public LearnResult Assess(LearnerState state)
    {
        LogSummary summary = passes.Summary;
        if (state.Diverged || state.Weights.Max(Math.Abs) * summary.LargestFeature > BeyondRewards * Math.Max(1, summary.LargestReward))
        {
            return new(state.AsDiverged());
        }

        if (!hasClosedForm)
        {
            return new(state) { StartValue = summary.StartValue(state.Weights) };
        }

        Algorithm algorithm = state.Setting.Algorithm;
        if (!_goals.TryGetValue(algorithm, out var goal))
        {
            ClosedForm form = passes.ClosedForm(algorithm.Importance);
            _goals[algorithm] = goal = (form.DistanceTo(algorithm), summary.StartValue(form.FixedPoint(algorithm)));
        }

        double distance = goal.Distance.At(Column.Build.DenseOfEnumerable(state.Weights)), size = goal.Distance.Target.L2Norm();
        if (size + summary.LargestReward > 0 && distance > BeyondClosedForm * (size + summary.LargestReward))
        {
            return new(state.AsDiverged());
        }

        // In long episodes the first states have almost no weight in the distance, yet their value is the answer.
        double? start = summary.StartValue(state.Weights);
        static double Share(double miss, double whole) => miss == 0 ? 0 : whole == 0 ? 1 : miss / whole;
        return new(state)
        {
            StartValue = start,
            ClosedFormStartValue = goal.StartValue,
            Distance = distance,
            RelativeDistance = Math.Max(Share(distance, size), Share(Math.Abs(start - goal.StartValue ?? 0), Math.Max(size, Math.Abs(goal.StartValue ?? 0)))),
        };
    }
}
