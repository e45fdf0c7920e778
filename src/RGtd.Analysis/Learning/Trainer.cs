namespace RGtd.Analysis;

/// <summary>Has some learners learn from the batches of a log, each as the kind of learner that suits it.</summary>
internal sealed class Trainer
{
    private readonly TransitionLog _log;
    private readonly LearnerOptions _options;
    private readonly List<Action<StepBatch>> _updates = [];

    // In the order given.
    private readonly Member[] _members;

    public Trainer(TransitionLog log, IReadOnlyList<LearnerState> states, KernelChoice kernel)
    {
        // What counts as divergence depends on the scale of the log, and is judged once that is known.
        _options = new() { Kernel = kernel, DivergenceLimit = double.MaxValue, AtGap = Gap.Clear };
        _log = log;
        _members = new Member[states.Count];
        foreach (var places in Enumerable.Range(0, states.Count).GroupBy(place => states[place].Basis))
        {
            LearnerState[] alike = [.. places.Select(place => states[place])];
            bool isSparse = log.Features.IsOneHot && places.Key is null;
            foreach ((int place, Member member) in places.Zip(isSparse ? alike.Select(AddSparse) : AddDense(alike)))
            {
                _members[place] = member;
            }
        }
    }

    public IEnumerable<string> Kernels => _members.Select(member => member.Kernel);

    public IEnumerable<LearnerState> States => _members.Select(member => member.GetState());

    public bool AllDiverged => _members.All(member => member.HasDiverged());

    public void Learn(StepBatch batch) => _updates.ForEach(update => update(batch));

    private static void Update(SparseLearner learner, StepBatch batch)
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

    private Member AddSparse(LearnerState state)
    {
        if (_options.Kernel == KernelChoice.Specialized)
        {
            throw new NotSupportedException("There is no specialized kernel for one-hot states: without a feature "
                + "table they run on the sparse path.");
        }

        var learner = SparseLearner.Resume(state, _options);
        _updates.Add(batch => Update(learner, batch));
        string kernel = Invariant($"generic ({learner.FeatureCount} features, sparse)");
        return new(kernel, () => learner.Diverged, learner.GetState);
    }

    /// <summary>Their basis is changed here, once for all epochs, so the learners themselves have none.</summary>
    private IEnumerable<Member> AddDense(LearnerState[] states)
    {
        FeatureBasis? basis = states[0].Basis;
        FeatureMap features = basis is null ? _log.Features : _log.Features.Then(_log.FeatureCount, basis.Encode);
        var rows = new DenseRows(features, states.Any(state => state.Setting.Algorithm.Variant.NeedsProbabilities));
        LearnerState[] plain = Array.ConvertAll(states, state => state.In(basis: null));
        if (plain is [{ Setting.Algorithm.Precision: Precision.Double } only])
        {
            var learner = Learner.Resume(only, _options);
            _updates.Add(batch => learner.Update(rows.Of(batch)));
            return [new($"{learner.Kernel}", () => learner.Diverged, () => learner.GetState().In(basis))];
        }

        var set = LearnerSet.Resume(plain, _options);
        _updates.Add(batch => set.Update(rows.Of(batch)));
        Member InLane(int lane) =>
            new($"{set.KernelOf(lane)}", () => set.HasDiverged(lane), () => set.GetState(lane).In(basis));
        return Enumerable.Range(0, plain.Length).Select(InLane);
    }

    private sealed record Member(string Kernel, Func<bool> HasDiverged, Func<LearnerState> GetState);

    /// <summary>Lays batches out as dense learners take them.</summary>
    private sealed class DenseRows(FeatureMap features, bool withProbabilities)
    {
        // Transforming columns costs more than learning, so it is done once for the batches that stay in memory.
        private readonly Dictionary<StepBatch, RowPairs> _kept = [];
        private RowPairs? _scratch;

        public TransitionBatch Of(StepBatch batch)
        {
            RowPairs rows = batch.IsKept && batch.HasColumns
                ? _kept.GetValueOrDefault(batch) ?? (_kept[batch] = features.LayOut(batch, earlier: null))
                : _scratch = features.LayOut(batch, _scratch);
            return batch.ForLearners(rows, features.Count, withProbabilities);
        }
    }
}
