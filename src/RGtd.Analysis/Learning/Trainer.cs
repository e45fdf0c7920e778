namespace RGtd.Analysis;

/// <summary>Has some learners learn from the batches of a log.</summary>
internal sealed class Trainer
{
    private readonly List<LearnerGroup> _groups = [];

    // Where each learner is, in the order given.
    private readonly (LearnerGroup Group, int Member)[] _places;
    private readonly List<Algorithm> _algorithms;

    public Trainer(TransitionLog log, IReadOnlyList<LearnerState> states, KernelChoice kernel)
    {
        _algorithms = [.. states.Select(state => state.Setting.Algorithm)];
        _places = new (LearnerGroup, int)[states.Count];
        foreach (var alike in states.Index().GroupBy(learner => learner.Item.Basis))
        {
            var group = LearnerGroup.For(log, [.. alike.Select(learner => learner.Item)], kernel);
            _groups.Add(group);
            foreach ((int member, (int place, _)) in alike.Index())
            {
                _places[place] = (group, member);
            }
        }
    }

    /// <summary>The name of the kernel that runs an algorithm.</summary>
    public string KernelOf(Algorithm algorithm)
    {
        (LearnerGroup group, int member) = _places[_algorithms.IndexOf(algorithm)];
        return group.KernelOf(member);
    }

    public IEnumerable<LearnerState> States => _places.Select(place => place.Group.GetState(place.Member));

    public bool AllDiverged => _places.All(place => place.Group.HasDiverged(place.Member));

    public void Learn(StepBatch batch)
    {
        foreach (LearnerGroup group in _groups)
        {
            group.Learn(batch);
        }
    }
}
