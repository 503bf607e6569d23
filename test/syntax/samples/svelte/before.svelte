<script context="module">
  export const STEP = 1
</script>

<script>
  import {count} from './stores.js'
  export let label = 'Add'
  $: doubled = $count*2

  function add() {
    $count += STEP
  }
</script>

<svelte:head>
  <script>
    track('counter')
  </script>
</svelte:head>

<button on:click={add}>{label} {doubled}</button>
