using System;

namespace EmsNav.Bench;

/// <summary>A binary min-heap of numbers by key. A number whose key falls is pushed again.</summary>
internal sealed class StateHeap
{
    private int[] _keys = new int[1024];
    private int[] _items = new int[1024];
    private int _count;

    /// <summary>The key of the item last popped.</summary>
    public int PoppedKey { get; private set; }

    public void Push(int key, int item)
    {
        int at = ++_count;
        if (at == _keys.Length)
        {
            _keys = Doubled(_keys);
            _items = Doubled(_items);
        }

        int[] keys = _keys, items = _items;
        for (; at > 1 && keys[at >> 1] > key; at >>= 1)
        {
            keys[at] = keys[at >> 1];
            items[at] = items[at >> 1];
        }

        keys[at] = key;
        items[at] = item;
    }

    /// <summary>The item of least key, or -1 when there is none.</summary>
    public int Pop()
    {
        int count = _count;
        if (count == 0)
        {
            return -1;
        }

        int[] keys = _keys, items = _items;
        int least = items[1], key = keys[count], at = 1;
        PoppedKey = keys[1];
        for (int child = 2; child < count; child = at + at)
        {
            int childKey = keys[child];
            if (keys[child + 1] < childKey)
            {
                childKey = keys[++child];
            }

            if (childKey >= key)
            {
                break;
            }

            keys[at] = childKey;
            items[at] = items[child];
            at = child;
        }

        keys[at] = key;
        items[at] = items[count];
        _count = count - 1;
        return least;
    }

    private static int[] Doubled(int[] numbers)
    {
        int[] larger = new int[numbers.Length * 2];
        Array.Copy(numbers, larger, numbers.Length);
        return larger;
    }
}
