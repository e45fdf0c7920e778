namespace RGtd.Analysis;

/// <summary>Feeds the chunks of a log to the kind of learner that suits it: sparse, single, or a set in lanes.</summary>
internal sealed class Trainer
{
    private readonly TransitionLog _log;
    private readonly SparseLearner[] _sparse = [];
    private readonly Learner? _single;
    private readonly LearnerSet? _set;
    private readonly int _count;
    private double[] _features = [];
    private double[] _nextFeatures = [];

    public Trainer(TransitionLog log, IReadOnlyList<LearnerState> states, KernelChoice kernel)
    {
        (_log, _count) = (log, states.Count);

        // What counts as divergence depends on the scale of the log, and is judged once that is known.
        var options = new LearnerOptions { Kernel = kernel, DivergenceLimit = double.MaxValue };
        if (log.IsOneHot)
        {
            _sparse = kernel != KernelChoice.Specialized
                ? [.. states.Select(state => SparseLearner.Resume(state, options))]
                : throw new NotSupportedException("There is no specialized kernel for one-hot states: without a feature table they run on the sparse path.");
        }
        else if (states.Count == 1)
        {
            _single = Learner.Resume(states[0], options);
        }
        else
        {
            _set = LearnerSet.Resume(states, options);
        }
    }

    public string Kernel => (_single?.Kernel ?? _set?.Kernel)?.ToString() ?? Invariant($"generic ({_log.FeatureCount} features, sparse)");

    public IEnumerable<LearnerState> States => Enumerable.Range(0, _count)
        .Select(index => _single?.GetState() ?? _set?.GetState(index) ?? _sparse[index].GetState());

    private bool AllDiverged =>
        _single?.Diverged ?? Enumerable.Range(0, _count).All(i => _set?.HasDiverged(i) ?? _sparse[i].Diverged);

    /// <returns>The number of epochs.</returns>
    public int Train(LogPasses passes, StoppingRule stopping)
    {
        int epochs = 0;
        do
        {
            passes.Run(Learn);
            epochs++;
        }
        while (!AllDiverged && !stopping.IsMetAfter(epochs));
        return epochs;
    }

    private void Learn(LogChunk chunk)
    {
        int rows = chunk.Count, q = _log.FeatureCount;
        if (_log.IsOneHot)
        {
            foreach (SparseLearner learner in _sparse)
            {
                for (int row = 0; row < rows; row++)
                {
                    learner.Update(new(chunk.States.AsSpan(row, 1)), chunk.Rewards[row], new(chunk.NextStates.AsSpan(row, 1)), chunk.Ratios[row], chunk.Terminated[row]);
                }
            }

            return;
        }

        (double[] features, double[] nextFeatures) = _log.Table is null ? (chunk.Features, chunk.NextFeatures) : Gather(chunk);
        var batch = new TransitionBatch(
            features.AsSpan(0, rows * q), chunk.Rewards.AsSpan(0, rows), nextFeatures.AsSpan(0, rows * q), chunk.Ratios.AsSpan(0, rows), chunk.Terminated.AsSpan(0, rows));
        _single?.Update(batch);
        _set?.Update(batch);
    }

    private (double[], double[]) Gather(LogChunk chunk)
    {
        int q = _log.FeatureCount;
        if (_features.Length < chunk.Count * q)
        {
            (_features, _nextFeatures) = (new double[chunk.Count * q], new double[chunk.Count * q]);
        }

        for (int row = 0; row < chunk.Count; row++)
        {
            _log.Features(chunk, row).CopyTo(_features.AsSpan(row * q));
            _log.NextFeatures(chunk, row).CopyTo(_nextFeatures.AsSpan(row * q));
        }

        return (_features, _nextFeatures);
    }
}
