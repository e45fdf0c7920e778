namespace RGtd.Analysis;

/// <summary>Learners that see a log in the same features, as the kind of learner that suits them.</summary>
internal abstract class LearnerGroup
{
    public static LearnerGroup For(TransitionLog log, LearnerState[] states, KernelChoice kernel)
    {
        // What counts as divergence depends on the scale of the log, and is judged once that is known.
        var options = new LearnerOptions { Kernel = kernel, DivergenceLimit = double.MaxValue, AtGap = Gap.Clear };
        if (!log.Features.IsOneHot || states[0].Basis is not null)
        {
            return new Dense(log, states, options);
        }

        return kernel != KernelChoice.Specialized
            ? new Sparse([.. states.Select(state => SparseLearner.Resume(state, options))])
            : throw new NotSupportedException(
                "There is no specialized kernel for one-hot states: without a feature table they run on the "
                + "sparse path.");
    }

    public abstract string KernelOf(int member);

    public abstract bool HasDiverged(int member);

    public abstract LearnerState GetState(int member);

    public abstract void Learn(StepBatch batch);

    private sealed class Sparse(SparseLearner[] learners) : LearnerGroup
    {
        public override string KernelOf(int member) =>
            Invariant($"generic ({learners[0].FeatureCount} features, sparse)");

        public override bool HasDiverged(int member) => learners[member].Diverged;

        public override LearnerState GetState(int member) => learners[member].GetState();

        public override void Learn(StepBatch batch)
        {
            foreach (SparseLearner learner in learners)
            {
                bool withProbabilities = learner.Setting.Algorithm.Variant.NeedsProbabilities;
                for (int row = 0; row < batch.Count; row++)
                {
                    if (batch.BeginsTrajectory[row])
                    {
                        learner.EndTrajectory();
                    }

                    var state = new SparseFeatures(batch.States.AsSpan(row, 1));
                    var next = new SparseFeatures(batch.NextStates.AsSpan(row, 1));
                    learner.Update(state, batch.Rewards[row], next, new StepDetails
                    {
                        Ratio = batch.Ratios[row],
                        TargetProbability = withProbabilities ? batch.Targets[row] : null,
                        BehaviorProbability = withProbabilities ? batch.Behaviors[row] : null,
                        Terminated = batch.Terminated[row],
                        Truncated = batch.Truncated[row],
                    });
                }
            }
        }
    }

    /// <summary>The basis is changed here, once for all epochs, so the learners themselves have none.</summary>
    private sealed class Dense : LearnerGroup
    {
        private readonly FeatureBasis? _basis;
        private readonly FeatureMap _features;
        private readonly bool _needsProbabilities;
        private readonly Learner? _single;
        private readonly LearnerSet? _set;

        // Transforming columns costs more than learning, so it is done once for the batches that stay in memory.
        private readonly Dictionary<StepBatch, RowPairs> _kept = [];
        private RowPairs? _scratch;

        public Dense(TransitionLog log, LearnerState[] states, LearnerOptions options)
        {
            _basis = states[0].Basis;
            _features = _basis is null ? log.Features : log.Features.Then(log.FeatureCount, _basis.Encode);
            _needsProbabilities = states.Any(state => state.Setting.Algorithm.Variant.NeedsProbabilities);
            LearnerState[] plain = Array.ConvertAll(states, state => state.In(basis: null));
            bool isOneInDouble = plain is [{ Setting.Algorithm.Precision: Precision.Double }];
            _single = isOneInDouble ? Learner.Resume(plain[0], options) : null;
            _set = _single is null ? LearnerSet.Resume(plain, options) : null;
        }

        public override string KernelOf(int member) => (_single?.Kernel ?? _set!.KernelOf(member)).ToString();

        public override bool HasDiverged(int member) => _single?.Diverged ?? _set!.HasDiverged(member);

        public override LearnerState GetState(int member) => (_single?.GetState() ?? _set!.GetState(member)).In(_basis);

        public override void Learn(StepBatch batch)
        {
            TransitionBatch transitions = batch.ForLearners(FeaturesOf(batch), _features.Count, _needsProbabilities);
            _single?.Update(transitions);
            _set?.Update(transitions);
        }

        private RowPairs FeaturesOf(StepBatch batch)
        {
            if (batch.IsKept && batch.HasColumns)
            {
                return _kept.GetValueOrDefault(batch) ?? (_kept[batch] = _features.LayOut(batch, earlier: null));
            }

            return _scratch = _features.LayOut(batch, _scratch);
        }
    }
}
