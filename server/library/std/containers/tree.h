// The search tree over the ring of a map or set.
//
// The ring holds the elements in order, and so is the same whatever order they came in. The tree, a treap, only makes
// searches fast: its shape is bookkeeping.
#pragma once
#include <containers/ring.h>

namespace std {

struct __dl_branch : __dl_link {
  [[deltalens::quiet]] [[deltalens::unobservable]] __dl_branch* parent;
  [[deltalens::quiet]] [[deltalens::unobservable]] __dl_branch* left;
  [[deltalens::quiet]] [[deltalens::unobservable]] __dl_branch* right;
  [[deltalens::quiet]] [[deltalens::unobservable]] unsigned rank;
};

struct __dl_tree {
  [[deltalens::quiet]] [[deltalens::unobservable]] __dl_branch* root = nullptr;
  [[deltalens::quiet]] [[deltalens::unobservable]] unsigned last_rank = 0;

  // Puts `node` before `position`, in the ring of `end` and in the tree.
  void insert(__dl_branch* node, __dl_link* position, const __dl_link* end) {
    node->link_before(position);
    node->left = node->right = node->parent = nullptr;
    node->rank = last_rank = last_rank * 1664525u + 1013904223u;
    if (!root) root = node;
    else if (position != end && !((__dl_branch*)position)->left) (node->parent = (__dl_branch*)position)->left = node;
    else (node->parent = (__dl_branch*)node->previous)->right = node;
    while (node->parent && node->parent->rank < node->rank) raise(node);
  }

  void remove(__dl_branch* node) {
    node->unlink();
    while (node->left && node->right) raise(node->left->rank < node->right->rank ? node->right : node->left);
    substitute(node, node->left ? node->left : node->right);
  }

  void substitute(__dl_branch* old, __dl_branch* node) {
    __dl_branch* parent = old->parent;
    if (node) node->parent = parent;
    if (!parent) root = node;
    else if (parent->left == old) parent->left = node;
    else parent->right = node;
  }

  // Rotates `node` above its parent.
  void raise(__dl_branch* node) {
    __dl_branch* parent = node->parent;
    __dl_branch* inner;
    substitute(parent, node);
    if (parent->left == node) parent->left = inner = node->right, node->right = parent;
    else parent->right = inner = node->left, node->left = parent;
    parent->parent = node;
    if (inner) inner->parent = parent;
  }
};

}  // namespace std
