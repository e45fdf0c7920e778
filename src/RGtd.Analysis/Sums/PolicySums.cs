namespace RGtd.Analysis;

/// <summary>All that one pass has summed for one policy. It holds no log, so nothing here can read one.</summary>
/// <param name="Steps">What is the same for every policy.</param>
/// <param name="Ratios">How its importance ratios are spread.</param>
/// <param name="Gaps">Where the log lacks some of its actions.</param>
/// <param name="Moments">The sums behind its equations, for each kind that was asked for.</param>
internal sealed record PolicySums(
    Policy Policy,
    double Discount,
    LogSummary Steps,
    RatioSummary Ratios,
    CoverageGap[] Gaps,
    IReadOnlyDictionary<FormKind, LogMoments> Moments)
{
    /// <summary>Makes one pass, and gives the sums of each request in order.</summary>
    public static PolicySums[] Gather(LogPasses passes, double discount, IEnumerable<SumRequest> requests)
    {
        var steps = new LogSummary(passes.Log.Features);
        Gatherer[] gatherers = [.. requests.Select(request => new Gatherer(request, steps, discount))];
        void Count(StepBatch batch)
        {
            steps.Add(batch);
            Array.ForEach(gatherers, gatherer => gatherer.AddRatios(batch));
        }

        void Sum(StepBatch batch) => Array.ForEach(gatherers, gatherer => gatherer.AddMoments(batch));
        passes.Run(PassOrder.Evaluation, Count, beside: Sum);
        return Array.ConvertAll(gatherers, gatherer => gatherer.Finish());
    }

    private sealed class Gatherer(SumRequest request, LogSummary steps, double discount)
    {
        private readonly RatioSummary _ratios = new();
        private readonly RatioCoverage? _coverage =
            request.Kinds.Count > 0 && request.Policy != Policy.Behavior ? new(steps.Features) : null;

        private readonly Dictionary<FormKind, MomentGroups> _groups = request.Kinds.Select(Summed).Distinct()
            .ToDictionary(
                kind => kind,
                kind => new MomentGroups(steps.Features, request.Policy, kind, discount, request.InOneGroup));

        public void AddRatios(StepBatch batch)
        {
            _ratios.Add(batch, request.Policy);
            _coverage?.Add(batch);
        }

        public void AddMoments(StepBatch batch)
        {
            foreach (MomentGroups groups in _groups.Values)
            {
                groups.Add(batch);
            }
        }

        public PolicySums Finish()
        {
            var summed = _groups.ToDictionary(each => each.Key, each => each.Value.Finish());
            LogMoments MomentsOf(FormKind kind) => summed[Summed(kind)] with { Kind = kind };
            var moments = request.Kinds.Distinct().ToDictionary(kind => kind, MomentsOf);
            return new(request.Policy, discount, steps, _ratios, _coverage?.Finish(_ratios.Variance) ?? [], moments);
        }

        /// <summary>Without traces, the same sums serve both importance forms.</summary>
        private static FormKind Summed(FormKind kind) => kind.HasTraces ? kind : FormKind.WithoutTraces(Importance.All);
    }
}

/// <summary>What a pass is to sum for one policy.</summary>
/// <param name="Kinds">The equations that are wanted of it, if any.</param>
/// <param name="InOneGroup">Whether totals will do, because their sampling error is not needed.</param>
internal sealed record SumRequest(Policy Policy, IReadOnlyList<FormKind> Kinds, bool InOneGroup = false);
