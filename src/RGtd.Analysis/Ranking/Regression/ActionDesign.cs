namespace RGtd.Analysis;

/// <summary>
/// The sparse features of a row and an action: a constant, the candidates' probabilities of the action, an indicator of
/// the action, the state, and the state again in a block of the action's own. One thread may use it.
/// </summary>
/// <remarks>A candidate is somebody's model of the reward, and often of the behavior, so it predicts both.</remarks>
internal sealed class ActionDesign
{
    // The most products of two features that the actions' blocks may bring, roughly.
    private const long MostProducts = 200_000;

    private readonly DecisionTable _table;
    private readonly int _firstAction;
    private readonly int _firstShared;
    private readonly int _shared;
    private readonly int _crossed;
    private readonly Term[] _state;
    private readonly Term[] _terms;
    private int _row = -1;
    private int _stateTerms;

    /// <param name="table">The log.</param>
    /// <param name="sharesState">Whether the state may have an effect that is the same for all actions.</param>
    public ActionDesign(DecisionTable table, bool sharesState)
    {
        StateSpace state = table.State;
        int actions = table.Actions.Length;
        bool Fits(int features, int termsEach) => (long)actions * features * termsEach <= MostProducts;
        _table = table;
        _firstAction = 1 + table.Candidates.Length;
        _firstShared = _firstAction + actions;
        _shared = sharesState ? state.Count : 0;
        _crossed = Fits(state.Count, state.MostTerms) ? state.Count
            : Fits(state.FirstRamp, state.Columns.Length) ? state.FirstRamp
            : Fits(state.Axes.Length, state.Columns.Length) ? state.Axes.Length
            : 0;
        _state = new Term[state.MostTerms];
        _terms = new Term[_firstAction + 1 + (2 * state.MostTerms)];

        int KindOf(int feature) => feature < state.Axes.Length ? 0 : feature < state.FirstRamp ? 1 : 2;
        Groups =
        [
            0,
            .. Enumerable.Repeat(1, table.Candidates.Length),
            .. Enumerable.Repeat(2, actions),
            .. Enumerable.Range(0, _shared).Select(feature => 3 + KindOf(feature)),
            .. Enumerable.Range(0, actions * _crossed).Select(feature => 6 + KindOf(feature % _crossed)),
        ];
    }

    /// <summary>For each feature, the group that shares its penalty. Group 0 is the constant.</summary>
    public int[] Groups { get; }

    /// <summary>The features are overwritten by the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Term> Of(int row, int action)
    {
        if (row != _row)
        {
            _row = row;
            _stateTerms = _table.State.Write(row, _state).Length;
        }

        int count = 0;
        _terms[count++] = new(0, 1);
        foreach (Candidate candidate in _table.Candidates)
        {
            _terms[count] = new(count, candidate.At(row)[action]);
            count++;
        }

        _terms[count++] = new(_firstAction + action, 1);
        int firstCrossed = _firstShared + _shared + (action * _crossed);
        foreach ((int place, double value) in _state.AsSpan(0, _stateTerms))
        {
            if (place < _shared)
            {
                _terms[count++] = new(_firstShared + place, value);
            }

            if (place < _crossed)
            {
                _terms[count++] = new(firstCrossed + place, value);
            }
        }

        return _terms.AsSpan(0, count);
    }
}
