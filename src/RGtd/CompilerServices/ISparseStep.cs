namespace RGtd.CompilerServices;

/// <summary>One step on sparse features. A vector is named by its place, φ by −1 and φ′ by −2.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ISparseStep
{
    /// <summary>α.</summary>
    double StepSize { get; }

    RuleSetting Setting { get; }

    /// <summary>One of the step's numbers.</summary>
    double Column(StepColumn column);

    /// <summary>A number that the rule keeps.</summary>
    double Recall(int index);

    /// <summary>Sets such a number.</summary>
    void Remember(int index, double value);

    /// <summary>A dot product, of which one side is φ, φ′ or a trace. The lower place comes first.</summary>
    double Dot(int left, int right);

    /// <summary>Multiplies a vector by a number.</summary>
    void Scale(int vector, double factor);

    /// <summary>Adds a share of φ, of φ′ or of a trace to a vector.</summary>
    void Add(int vector, double share, int source);
}
