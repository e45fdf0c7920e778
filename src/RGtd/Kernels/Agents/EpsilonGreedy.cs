using System.Numerics;
using System.Runtime.Intrinsics;

namespace RGtd.Kernels;

/// <summary>
/// An agent's choice in one state, and the φ′ that follows from it. The greedy policy g shares its mass among exact ties,
/// and the behavior is μ = ε/|A| + (1 − ε)g. A prediction has one action, and so no choice.
/// </summary>
internal sealed unsafe class EpsilonGreedy
{
    /// <summary>The actions whose values are summed at once.</summary>
    public const int Group = 4;

    private readonly double _epsilon;
    private readonly double _limit;
    private readonly int _actions;
    private readonly SplitMix _random;

    // −∞ for an action that the state lacks.
    private readonly AlignedBuffer<double> _values;

    // All bits set for one that it has.
    private readonly AlignedBuffer<long> _allowed;
    private int _choices;
    private double _greatest;
    private int _ties;

    public EpsilonGreedy(Algorithm algorithm, int actions, SplitMix random, double limit)
    {
        Backup = algorithm.Backup ?? Backup.Sampled;
        _epsilon = algorithm.Epsilon;
        _limit = limit;
        _actions = actions;
        _random = random;
        _values = new(actions);
        _allowed = new(actions);
        _allowed.Span.Fill(-1);
        _choices = actions;
    }

    public Backup Backup { get; }

    public int Action { get; private set; }

    /// <summary>φ′·θ.</summary>
    public double NextValue { get; private set; }

    /// <summary>The actions outside this range have no share in φ′.</summary>
    public int FirstBackedUp { get; private set; }

    public int LastBackedUp { get; private set; }

    /// <summary>Whether a value has passed the limit. The choice then means nothing.</summary>
    public bool Diverged { get; private set; }

    /// <summary>Says which actions the next state has.</summary>
    public void Restrict(ReadOnlySpan<bool> allowed)
    {
        _choices = allowed.Count(true);
        for (int action = 0; action < _actions; action++)
        {
            _allowed.Span[action] = allowed[action] ? -1 : 0;
        }
    }

    /// <param name="weights">θ, but for a factor.</param>
    [MethodImpl(AggressiveInlining)]
    public void Choose<TSize>(EncodedState state, int count, double* weights, double factor)
        where TSize : struct, ISize
    {
        Vector256<double> greatest = Evaluate<TSize>(state, count, weights, factor);
        int ties = 0;
        int action = 0;
        for (int first = 0; first < _actions; first += Group)
        {
            Vector256<double> values = Vector256.LoadUnsafe(ref _values.First, (uint)first);
            uint best = Vector256.Equals(values, greatest).ExtractMostSignificantBits();
            ties += BitOperations.PopCount(best);
            action = best == 0 ? action : first + BitOperations.TrailingZeroCount(best);
        }

        _greatest = greatest.ToScalar();
        _ties = ties;
        Action = action;
        NextValue = _greatest;
        FirstBackedUp = action;
        LastBackedUp = action;

        // Most steps take the one greedy action without a branch that depends on which it is.
        bool explores = _epsilon > 0 && _random.NextDouble() < _epsilon;
        if (explores || ties > 1 || Backup == Backup.Expected)
        {
            ChooseAmongSeveral(explores);
        }
    }

    /// <summary>g(a).</summary>
    public double GreedyChance(int action) => _values.Span[action] == _greatest ? 1.0 / _ties : 0;

    /// <summary>μ(a).</summary>
    public double Chance(int action) =>
        _allowed.Span[action] == 0 ? 0 : (_epsilon / _choices) + ((1 - _epsilon) * GreedyChance(action));

    /// <summary>The share in φ′ of an action that is backed up.</summary>
    [MethodImpl(AggressiveInlining)]
    public double ShareOf(int action) =>
        FirstBackedUp == LastBackedUp ? 1 : Backup == Backup.Greedy ? GreedyChance(action) : Chance(action);

    /// <summary>Works out the value of each action, and gives the greatest in every lane.</summary>
    [MethodImpl(AggressiveInlining)]
    private Vector256<double> Evaluate<TSize>(EncodedState state, int count, double* weights, double factor)
        where TSize : struct, ISize
    {
        var none = Vector256.Create(double.NegativeInfinity);
        Vector256<double> greatest = none;
        for (int first = 0; first < _actions; first += Group)
        {
            var sweep = new ValueSweep(state, weights + first);
            TSize.EachFeature(ref sweep, phase: 0, count);

            Vector256<double> sums = sweep.Sums * factor;
            Vector256<double> allowed = Vector256.LoadUnsafe(ref _allowed.First, (uint)first).AsDouble();
            if (!Vector256.LessThanOrEqualAll(Vector256.Abs(sums & allowed), Vector256.Create(_limit)))
            {
                Diverged = true;
            }

            Vector256<double> values = Vector256.ConditionalSelect(allowed, sums, none);
            values.StoreUnsafe(ref _values.First, (uint)first);
            greatest = Vector256.MaxNative(greatest, values);
        }

        greatest = Vector256.MaxNative(greatest, Vector256.Shuffle(greatest, Vector256.Create(1L, 0, 3, 2)));
        return Vector256.MaxNative(greatest, Vector256.Shuffle(greatest, Vector256.Create(2L, 3, 0, 1)));
    }

    [MethodImpl(NoInlining)]
    private void ChooseAmongSeveral(bool explores)
    {
        bool draws = explores || _ties > 1;
        long drawn = draws ? _random.NextInt64(explores ? _choices : _ties) : -1;
        double total = 0;
        for (int action = 0; action < _actions; action++)
        {
            bool isAllowed = _allowed.Span[action] != 0;
            bool isCandidate = explores ? isAllowed : _values.Span[action] == _greatest;
            Action = isCandidate && drawn == 0 ? action : Action;
            drawn -= isCandidate ? 1 : 0;
            total += isAllowed ? _values.Span[action] : 0;
        }

        if (Backup == Backup.Sampled)
        {
            NextValue = _values.Span[Action];
            (FirstBackedUp, LastBackedUp) = (Action, Action);
        }
        else if (Backup == Backup.Expected || _ties > 1)
        {
            NextValue += Backup == Backup.Expected ? _epsilon * ((total / _choices) - _greatest) : 0;
            (FirstBackedUp, LastBackedUp) = (0, _actions - 1);
        }
    }

    /// <summary>Sums the weights of four actions over the active features. The lanes past the last action are ignored.</summary>
    private struct ValueSweep(EncodedState state, double* weights) : ISweep
    {
        public Vector256<double> Sums;

        [MethodImpl(AggressiveInlining)]
        public void Visit(int phase, nint index, nint count, int part) =>
            Sums += Vector256.Load(weights + (uint)state.Places[index]) * state.Values[index];
    }
}
