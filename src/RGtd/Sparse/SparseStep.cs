namespace RGtd;

/// <summary>One step of a <see cref="SparseLearner"/>.</summary>
internal readonly ref struct SparseStep(
    SparseMemory memory, SparseFeatures features, SparseFeatures nextFeatures, StepColumns columns) : ISparseStep
{
    private readonly SparseFeatures _features = features;
    private readonly SparseFeatures _nextFeatures = nextFeatures;

    public double StepSize { get; init; }

    public RuleSetting Setting => memory.Setting;

    public double Column(StepColumn column) => columns.At(column);

    public double Recall(int index) => memory.Scalars[index];

    public void Remember(int index, double value) => memory.Scalars[index] = value;

    public double Dot(int left, int right) => (left, right) switch
    {
        (_, < 0) => Features(left).Dot(Features(right)),
        ( < 0, _) => memory.Dot(Features(left), right),
        _ => memory.DotOverTraces(left, right),
    };

    public void Scale(int vector, double factor) => memory.Scale(vector, factor);

    public void Add(int vector, double share, int source)
    {
        if (source < 0)
        {
            memory.Add(vector, share, Features(source));
        }
        else
        {
            memory.AddTrace(vector, share, source);
        }
    }

    private SparseFeatures Features(int place) => place == -1 ? _features : _nextFeatures;
}
