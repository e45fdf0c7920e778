namespace RGtd.CompilerServices;

/// <summary>Applies one step to a sparse learner.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public delegate void SparseRoutine(in SparseCall operands);

/// <summary>One step of a sparse learner. A vector is named by its place, φ by −1 and φ′ by −2.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct SparseCall
{
    private readonly SparseMemory _memory;
    private readonly SparseFeatures _features;
    private readonly SparseFeatures _nextFeatures;
    private readonly ReadOnlySpan<double> _columns;

    internal SparseCall(SparseMemory memory, SparseFeatures features, SparseFeatures nextFeatures, ReadOnlySpan<double> columns)
    {
        _memory = memory;
        _features = features;
        _nextFeatures = nextFeatures;
        _columns = columns;
    }

    /// <summary>α.</summary>
    public double StepSize { get; internal init; }

    /// <summary>The setting.</summary>
    public RuleSetting Setting => _memory.Setting;

    /// <summary>One of the step's numbers.</summary>
    public double Column(StepColumn column) => _columns[(int)column];

    /// <summary>A number that the rule keeps.</summary>
    public double Recall(int index) => _memory.Scalars[index];

    /// <summary>Sets such a number.</summary>
    public void Remember(int index, double value) => _memory.Scalars[index] = value;

    /// <summary>A dot product, of which one side is φ, φ′ or a trace.</summary>
    public double Dot(int left, int right)
    {
        (int first, int second) = (Math.Min(left, right), Math.Max(left, right));
        return (first, second) switch
        {
            (_, < 0) => Features(first).Dot(Features(second)),
            ( < 0, _) => _memory.Dot(Features(first), second),
            _ => _memory.DotOverTraces(first, second),
        };
    }

    /// <summary>Multiplies a vector by a number.</summary>
    public void Scale(int vector, double factor) => _memory.Scale(vector, factor);

    /// <summary>Adds a share of φ, of φ′ or of a trace to a vector.</summary>
    public void Add(int vector, double share, int source)
    {
        if (source < 0)
        {
            _memory.Add(vector, share, Features(source));
        }
        else
        {
            _memory.AddTrace(vector, share, source);
        }
    }

    private SparseFeatures Features(int place) => place == -1 ? _features : _nextFeatures;
}
