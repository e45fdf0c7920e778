using System.Numerics;
using System.Runtime.Intrinsics;

namespace RGtd.Kernels;

/// <summary>
/// An agent's choice in one state, and the φ′ that follows from it. The greedy policy g shares its mass among exact
/// ties, and the behavior is μ = ε/|A| + (1 − ε)g. A prediction has one action, and so no choice.
/// </summary>
internal unsafe struct EpsilonGreedy
{
    /// <summary>The actions whose values are summed at once.</summary>
    public const int Group = 4;

    private readonly double _epsilon;
    private readonly double _limit;
    private readonly int _actions;
    private readonly SplitMix _random;

    // Whether a step that takes the one greedy action has nothing else to work out.
    private readonly bool _hasShortcut;
    private readonly bool _mayExplore;

    // +∞ for an action that the state has. −∞ for any other, which makes that its value too.
    private readonly AlignedBuffer<double> _ceilings;
    private readonly AlignedBuffer<double> _values;

    // The one action of φ′, or −1.
    private int _backedUp;

    // The shortcut leaves these as they were.
    private double _greatest;
    private int _ties;
    private int _choices;

    /// <param name="limit">A value past this means that the agent has diverged.</param>
    /// <param name="needsChances">Whether <see cref="Chance"/> is asked for at every step.</param>
    public EpsilonGreedy(Algorithm algorithm, int actions, SplitMix random, double limit, bool needsChances)
    {
        Backup = algorithm.Backup ?? Backup.Sampled;
        _epsilon = algorithm.Epsilon;
        _mayExplore = _epsilon > 0;
        _limit = limit;
        _actions = actions;
        _random = random;
        _hasShortcut = actions <= Group && Backup != Backup.Expected && !needsChances;
        _values = new(actions + Group);
        _ceilings = new(actions + Group);
        _ceilings.Span.Fill(double.NegativeInfinity);
        _ceilings.Span[..actions].Fill(double.PositiveInfinity);
    }

    public Backup Backup { get; }

    public int Action { get; private set; }

    /// <summary>φ′·θ.</summary>
    public double NextValue { get; private set; }

    /// <summary>Whether the greatest value has passed the limit. The choice then means nothing.</summary>
    public bool Diverged { get; private set; }

    /// <summary>The actions outside this range have no share in φ′.</summary>
    public readonly int FirstBackedUp => Math.Max(_backedUp, 0);

    public readonly int LastBackedUp => _backedUp < 0 ? _actions - 1 : _backedUp;

    /// <summary>Says which actions the next state has. Empty leaves them as they are.</summary>
    public readonly void Restrict(ReadOnlySpan<bool> allowed)
    {
        for (int action = 0; action < allowed.Length; action++)
        {
            _ceilings.Span[action] = allowed[action] ? double.PositiveInfinity : double.NegativeInfinity;
        }
    }

    /// <summary>Most steps take the one greedy action, and with no branch that depends on which it is.</summary>
    /// <param name="count">The number of active features.</param>
    /// <param name="weights">θ, but for a factor.</param>
    /// <returns>False if the agent has diverged.</returns>
    [MethodImpl(AggressiveInlining)]
    public bool Choose<TSweeps>(in EncodedState state, int count, double* weights, double factor)
        where TSweeps : struct, IActiveSweeps
    {
        if (_mayExplore && _random.NextFraction() < _epsilon)
        {
            return ChooseInFull<TSweeps>(state, count, weights, factor, explores: true);
        }

        if (_hasShortcut)
        {
            Vector256<double> values = ValuesFrom<TSweeps>(0, state, count, weights, factor);
            Vector256<double> pairs =
                Vector256.MaxNative(values, Vector256.Shuffle(values, Vector256.Create(1L, 0, 3, 2)));
            Vector256<double> greatest =
                Vector256.MaxNative(pairs, Vector256.Shuffle(pairs, Vector256.Create(2L, 3, 0, 1)));
            uint best = Vector256.Equals(values, greatest).ExtractMostSignificantBits();
            if ((best & (best - 1)) == 0 && Math.Abs(greatest.ToScalar()) <= _limit)
            {
                Action = _backedUp = BitOperations.TrailingZeroCount(best);
                NextValue = greatest.ToScalar();
                return true;
            }
        }

        return ChooseInFull<TSweeps>(state, count, weights, factor, explores: false);
    }

    /// <summary>g(a).</summary>
    public readonly double GreedyChance(int action) => _values.Span[action] == _greatest ? 1.0 / _ties : 0;

    /// <summary>μ(a).</summary>
    public readonly double Chance(int action) =>
        _ceilings.Span[action] < 0 ? 0 : (_epsilon / _choices) + ((1 - _epsilon) * GreedyChance(action));

    /// <summary>The share in φ′ of an action that is backed up.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly double ShareOf(int action) =>
        _backedUp >= 0 ? 1 : Backup == Backup.Greedy ? GreedyChance(action) : Chance(action);

    /// <summary>The values of a group of actions. The lanes past the last action read other weights.</summary>
    [MethodImpl(AggressiveInlining)]
    private readonly Vector256<double> ValuesFrom<TSweeps>(
        int first, EncodedState state, int count, double* weights, double factor)
        where TSweeps : struct, IActiveSweeps
    {
        Vector256<double> sums = TSweeps.DotOfFour(state, count, weights + first);
        return Vector256.MinNative(
            factor == 1 ? sums : sums * factor, Vector256.LoadUnsafe(ref _ceilings.First, (uint)first));
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private bool ChooseInFull<TSweeps>(in EncodedState state, int count, double* weights, double factor, bool explores)
        where TSweeps : struct, IActiveSweeps
    {
        for (int first = 0; first < _actions; first += Group)
        {
            ValuesFrom<TSweeps>(first, state, count, weights, factor).StoreUnsafe(ref _values.First, (uint)first);
        }

        double mean = Survey();
        Diverged |= !(Math.Abs(_greatest) <= _limit);
        Action = explores || _ties > 1 ? Draw(explores) : _backedUp;
        if (Backup == Backup.Sampled)
        {
            _backedUp = Action;
            NextValue = _values.Span[Action];
        }
        else
        {
            bool isMixed = Backup == Backup.Expected && _epsilon > 0;
            _backedUp = isMixed || _ties > 1 ? -1 : _backedUp;
            NextValue = isMixed ? _greatest + (_epsilon * (mean - _greatest)) : _greatest;
        }

        return !Diverged;
    }

    /// <summary>Finds the greatest value and the actions that have it, and gives the mean value.</summary>
    [MethodImpl(AggressiveInlining)]
    private double Survey()
    {
        ReadOnlySpan<double> values = _values.Span[.._actions];
        (double greatest, double total, int choices) = (double.NegativeInfinity, 0, 0);
        for (int action = 0; action < values.Length; action++)
        {
            bool isAllowed = _ceilings.Span[action] > 0;
            greatest = double.MaxNative(greatest, values[action]);
            total += isAllowed ? values[action] : 0;
            choices += isAllowed ? 1 : 0;
        }

        (int ties, int sumOfBest) = (0, 0);
        for (int action = 0; action < values.Length; action++)
        {
            int isBest = values[action] == greatest ? 1 : 0;
            ties += isBest;
            sumOfBest += isBest * action;
        }

        (_greatest, _ties, _choices, _backedUp) = (greatest, ties, choices, ties == 1 ? sumOfBest : 0);
        return total / choices;
    }

    /// <summary>One of all the state's actions, or of the greedy ones.</summary>
    private readonly int Draw(bool explores)
    {
        long skipped = _random.NextInt64(explores ? _choices : _ties);
        for (int action = 0; ; action++)
        {
            bool isCandidate = explores ? _ceilings.Span[action] > 0 : _values.Span[action] == _greatest;
            if (isCandidate && skipped-- == 0)
            {
                return action;
            }
        }
    }
}
